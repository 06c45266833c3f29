"""Exact values of Dirichlet L-functions at negative integers, and what is built from them.

    >>> import quadl
    >>> quadl.L(5, 2)
    Fraction(-2, 5)

Every function that computes takes the flags of the query command as keywords: mod, double_check,
grh, force, field, imprimitive, primitive, bernoulli, method, level, kernel and threads. explain and
progress are True, False or a function to call. Bad input raises a ValueError.

Calls are safe from threads and after fork. quadl.sage has the same functions with Sage's types.
"""
from ._functions import (
    L, bernoulli, central, char, close, coefficients, cohen, conrey, cusp, cusp_basis, cusp_polynomial, cusp_summary, database,
    hminus, irregular, irregular_summary, lambda_invariant, lambda_summary, padic, positive_L, positive_zeta, use_database,
    version, zeta,
)
from ._process import package_version as _package_version
from ._real import hardy, value, value_char, value_char_derivative, value_derivative, value_residue, value_zeta
from ._streams import arrays, chars, lambda_invariants, many, rows, table, tables
from .errors import CheckError, DatabaseError, Error, InputError, ServerError, TooLongError
from .values import Column, Complex, Cyclotomic, Padic, Polynomial, Positive, Refusal

__version__ = _package_version()
__all__ = [
    "L", "arrays", "bernoulli", "central", "char", "chars", "close", "coefficients", "cohen", "conrey", "cusp", "cusp_basis",
    "cusp_polynomial", "cusp_summary", "database", "hardy", "hminus", "irregular", "irregular_summary", "lambda_invariant",
    "lambda_invariants", "lambda_summary", "many", "padic", "positive_L", "positive_zeta", "rows", "table", "tables",
    "use_database", "value", "value_char", "value_char_derivative", "value_derivative", "value_residue", "value_zeta",
    "version", "zeta",
    "CheckError", "DatabaseError", "Error", "InputError", "ServerError", "TooLongError",
    "Column", "Complex", "Cyclotomic", "Padic", "Polynomial", "Positive", "Refusal",
]
