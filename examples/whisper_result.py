"""Clean a Whisper result in memory. The words that stay keep their times."""

from plainspoken import clean_result

# What `model.transcribe(audio, word_timestamps=True)` returns, shortened.
words = [
    {"word": " Um,", "start": 0.0, "end": 0.4},
    {"word": " we", "start": 0.5, "end": 0.7},
    {"word": " we", "start": 0.8, "end": 1.0},
    {"word": " agree.", "start": 1.0, "end": 1.6},
]
segment = {"id": 0, "start": 0.0, "end": 1.6, "text": " Um, we we agree.", "words": words}
result = {"text": " Um, we we agree.", "segments": [segment], "language": "en"}

cleaned = clean_result(result)
print(cleaned["text"])
for word in cleaned["segments"][0]["words"]:
    print(word["start"], word["end"], word["word"])
