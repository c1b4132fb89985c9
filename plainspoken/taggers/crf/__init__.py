"""The conditional random field of Cho, Ha and Waibel (2013), with its semantic features."""
