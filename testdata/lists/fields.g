
# Number fields downloaded from the LMFDB.

# The columns:
#    [Polynomial, Degree, Signature, Root discriminant, Class group]

columns := ["coeffs", "degree", "signature", "rd", "class_group"];
data := [
[[6, -1, 1], 2, [0, 1], 4.79583152331, [3]],
[[21, 0, 1], 2, [0, 1], 9.16515138991, fail]
];

polynomial_of := function(entry)
    local c;
    c := entry[1];
    return UnivariatePolynomial(Rationals, c);
end;
