"""The report and `explain`. Both are made from a saved record, and know no equations.

`cells` opens the record. `expressions` simplifies each formula, and `working` puts the steps in
order as `blocks`. `selection` and `explanation` choose which results to work through. `document`
makes the report's blocks, `typeset` makes its pages, and `pdf` reads them back.
"""
