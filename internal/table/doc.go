// Package table lists L(χ_D, 1−k) for ranges of D and k, in order and within a budget of memory. It
// also lists the zeta values (weight.go) and Cohen's numbers (cohen.go) that are built from these.
//
// It holds no formula. It cuts a table into pieces, and gives each to the cheapest route by estimate:
//
//	sums       many D at one k ≥ 2: bracket sums that share their terms, by additions or by transforms
//	hurwitz    k = 1, all D up to X: one division of series
//	walk       k = 1, a narrow range: a walk over the reduced quadratic forms
//	weights    few D at many k: a division of series modulo a prime, Euler products that share powers,
//	           or bracket sums that share their moments
//	rounded.go only some digits are wanted: the functional equation, a value at a time
//	singly.go  anything else, a value at a time, as a single query would
//
// Package route says what the first three offer. Every route checks its own values.
package table
