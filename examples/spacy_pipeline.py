"""Mark disfluencies in a spaCy pipeline. spaCy finds the component by its entry point, without an import."""

import spacy

nlp = spacy.blank("en")
nlp.add_pipe("plainspoken", config={"level": "standard"})

doc = nlp("Um, we we agree.")
print(doc._.clean_text)
for span in doc.spans["disfluencies"]:
    print(span.label_, span.text)
