
// Number fields downloaded from the LMFDB.

// The columns:
//    [Label, Polynomial, Discriminant, Galois group, Class group]

ZZx<x> := PolynomialRing(Integers());
columns := [*"label", "coeffs", "disc", "galois_label", "class_group"*];
data := [*
[*"2.0.23.1", [6, -1, 1], -23, "2T1", [3]*],
[*"2.0.84.1", [21, 0, 1], -84, "2T1", [2, 2]*]
*];

function polynomial_of(entry)
    c := entry[2];
    return ZZx ! c;
end function;

// Label --
//    A few lines on each column follow.
