"""The methods, one folder for each.

`table` declares a method's input. `equations` has its physics as plain functions, in K and hours,
and `calculation` applies them with pandas. `formulas` declares the same quantities as cell
formulas, from the inputs alone. The two sides share only `table` and `words`. `display` has the
summary's sentences and the charts.
"""
