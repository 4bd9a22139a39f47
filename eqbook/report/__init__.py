"""The typeset calculation, and `explain`. Both are drawn from a saved record, and know no method.

`cells` opens the record, `expressions` reduces a formula to what counts, and `working` puts those
in order as `blocks`. `selection` and `explanation` choose what to work. `document` makes the
report's blocks, `typeset` its pages, and `pdf` reads them back.
"""
