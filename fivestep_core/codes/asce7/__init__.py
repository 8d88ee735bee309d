"""ASCE 7 chapter 18, with the equation numbers of ASCE 7-10.

Not checked against the standard. docs/codes.md says which formulas agree with public sources.
"""
