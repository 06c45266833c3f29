// Package realvalue gives L(χ, s) at any integer s as a correctly rounded decimal: for one character or many,
// for the zeta function of an abelian field, and for the derivative at a trivial zero.
//
// Each value is first enclosed in a disc. Four routes lead to the disc of a primitive χ, and the functional
// equation passes between s = k and s = 1−k, so that any route serves either side:
//
//	the exact value         at 1−k, if χ(−1) = (−1)^k     package eval
//	the Euler product       for a large k                 package general
//	the approximate equation  for a large conductor       package general
//	Euler–Maclaurin         for a small modulus           package maclaurin
//
// A disc that does not round one way is made again with more bits. A tie or an exact 0 never rounds one way,
// and is settled by the exact value. docs/internals/values.md has the formulas and the bounds.
//
//	query.go, batch.go   a request, cut into batches of s; its limits; more precision; the double check
//	routes.go, group.go  the choice of routes for one Galois orbit; one transform for a whole modulus
//	finish.go            the checks, the functional equation and the missing Euler factors
//	values.go, zeta.go   the rows of characters and of fields
//	round.go, exact.go   rounding; the exact value, as a route and for ties and zeros
package realvalue
