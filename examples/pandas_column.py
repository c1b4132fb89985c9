"""Clean a column of a DataFrame, and count what was removed."""

import pandas as pd

from plainspoken import Cleaner

cleaner = Cleaner(lang="en")
calls = pd.DataFrame({"text": ["Um, we we agree.", "The train is late.", None]})

analyses = calls["text"].map(cleaner.analyze, na_action="ignore").dropna()
calls["clean"] = analyses.map(lambda analysis: analysis.text)
calls["removals"] = analyses.map(lambda analysis: len(analysis.removals))
print(calls)
