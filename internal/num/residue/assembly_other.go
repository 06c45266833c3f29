//go:build !(amd64 || arm64) || purego

package residue

// Without assembly no Ring has a vector kernel, so these are never called.

func addVector(*constants, *Vec, *Vec, *Vec, int)                           {}
func subVector(*constants, *Vec, *Vec, *Vec, int)                           {}
func mulVector(*constants, *Vec, *Vec, *Vec, int)                           {}
func scaleVector(*constants, *Vec, *Vec, *Vec, int)                         {}
func addScaledVector(*constants, *Vec, *Vec, *Vec, int)                     {}
func loadVector(*constants, *Vec, *uint64, int)                             {}
func recurVector(*constants, *Vec, *Vec, *Vec, *Vec, *Vec, *Vec, *Vec, int) {}
func dotVector(*constants, *Vec, *Vec, *Vec, int)                           {}
func dotLimbsVector(*constants, *Vec, *Vec, *uint64, int)                   {}
func dotIndexedVector(*constants, *Vec, *Vec, *Vec, *uint32, int)           {}
func mulIndexedVector(*constants, *Vec, *Vec, int, *Pair, int)              {}
func mulPowersVector(*constants, *Vec, *Vec, *Vec, *uint32, int)            {}
func runVector(*constants, *Vec, *Step, int)                                {}
func loadShortVector(*constants, *Vec, *uint64, int)                        {}
func loadLanesVector(*constants, *Vec, int)                                 {}
func twistVector(*constants, *Vec, *uint64, int)                            {}
func transposeVector(*Vec, *Vec, int, int)                                  {}

func descendVector(_ *constants, _, _, _, _, _, _, _, _, _, _, _ *Vec, _ int, _ *uint32, _, _ int) {}
