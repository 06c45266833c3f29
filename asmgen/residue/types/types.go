// Package types names the types in the kernels' signatures. They are only passed by pointer, so
// their contents do not matter here.
package types

// Stand-ins for the types of internal/num/residue.
type (
	Vec       struct{}
	Pair      struct{}
	Step      struct{}
	constants struct{}
)

var _ constants
