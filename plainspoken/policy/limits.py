"""Every number that the policy goes by. The confidences were chosen on development speech."""

# Confidences
LISTED = 0.99
"""The confidence of a removal that a list or a rule makes, where the engine's own is lower."""
DOUBT = 0.15
"""Below this, an engine is taken to be sure that a word stays."""
LIKELY = 0.5
"""What any marker or correction needs."""
TRUSTED = 0.7
"""What the encoder needs to remove a marker, a correction or a false start from text."""
TRUSTED_STUMBLE = 0.6
"""The same for a repetition or a fragment, which takes no word with it that is not said again."""
SURE_OF_DOUBLE = 0.6
"""What a Mandarin word that is said twice needs, where the double could be meant."""
SURE_WHEN_ANNOUNCED = 0.7
"""What a repair with an editing term needs to take a negation or a number."""
SURE_UNPUNCTUATED = 0.75
"""What a marker needs where it is likely literal, and no commas can show that it is not."""
UNCUED = 0.85
"""What a correction or crutch needs in text that reads as edited prose, when only its wording gives it away."""
SURE_OF_VERB = 0.88
"""What a doubled Mandarin verb needs."""
SURE = 0.9
"""What a repair needs to take a negation, a number, a clause said twice, or what could be a parallel phrase."""
VERY_SURE = 0.95
"""What a correction needs in long prose, or where its editing term may be the clause's own last words."""

WORTH_REREADING = 0.02
"""A cleaned passage is read again only if the encoder had this much doubt about a word that stayed."""
REREADINGS = 4

# Lengths, in words unless they say otherwise
LONG_PROSE = 14
"""The more words pass without another sign of speech, the likelier it is prose."""
LONGEST_REPEAT = 6
LONGEST_TERM = 6
"""How much of a reparandum's end may really be its editing term."""
LONGEST_LITERAL = 5
LONGEST_ROW = 8
"""How far a row of digits, answers or suspended hyphens is followed."""
LONGEST_CLAUSE = 30
REPAIR_REACH = 8
"""How much longer than its reparandum a repair may be."""
CORRECTION_REACH = 2
"""How much later than in the reparandum a word may come again in its correction."""
RETRACE_REACH = 3
"""How far before an editing term the repair's first word is looked for."""
LONGEST_IDLE_FRAGMENT = 5
"""In letters. A longer word that was cut off, and never said again, may say something."""
SHORTEST_SUSPENDED = 3
"""In letters: `pre- and post-war`."""

# A recognizer's loops. People say a word five times and a short phrase three times, so a loop needs more.
LONGEST_LOOP = 40
LONG_LOOP = 6
COPIES_OF_WORD, COPIES_OF_PHRASE, COPIES_OF_LONG_PHRASE = 8, 4, 3

# Seams: what the encoder's probability must be
COMMA_GOES = 0.5
"""That no mark belongs here, where commas stand on both sides of the removed words."""
LONE_COMMA_GOES = 0.65
"""The same, where a comma stands before them alone."""
LATE_COMMA_GOES = 0.25
"""The same, where a comma stands after them alone."""
STOP_GOES = 0.6
"""That no mark belongs where a full stop stands. Two sentences run together are worse than a stray stop."""
CAPITAL_GOES = 0.8
"""That a capitalized word is written small in the middle of a sentence."""
