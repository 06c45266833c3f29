// Package table lists L(χ_D, 1−k) for ranges of D and k, in order and in bounded memory.
//
// A range is cut into pieces, and each takes the cheapest of three routes: a value at a time from
// package eval, a walk over reduced forms for k = 1, or shared sums. The last rests on writing
// Q_j(s, m) as a polynomial in m and n = (m − s²)/N, which turns the formula of the family N = 4 or
// T, with J coefficients c_j and the divisor function f, into
//
//	L = Σ_{a < J} m^a · Σ_s V_a((m − s²)/N),    V_a(n) = Σ_{j ≥ a} c_j·q_{j,j−a}·n^(j−a)·f_{k−2j−1}(n)
//
// for m = |D|. The V_a are tabled modulo one prime at a time, with consecutive entries in the lanes
// of a vector. A term of the inner sum then costs one addition.
package table

//go:generate go run -C ../../asmgen ./table -out ../internal/table/windows_amd64.s -stubs ../internal/table/windows_amd64.go -pkg table
