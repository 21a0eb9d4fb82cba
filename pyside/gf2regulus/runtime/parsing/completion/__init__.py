"""Private. The words that can come next in a sentence.

`tokens.py` leaves only tokens and spacers in the rules, `lookahead.py` makes features of what spacers ask,
`chart.py` puts questions about those rules to Prolog, and `completer.py` goes from text to words.
"""
