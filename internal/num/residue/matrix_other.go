//go:build !(amd64 || arm64) || purego

package residue

// Without assembly no Ring has a vector kernel, so these are never called.

func bandVector(*constants, *Vec, *Vec, *Vec, int)       {}
func wideTileVector(*constants, *Vec, **Vec, **Vec, int) {}
func crossTileVector(*Vec, **Vec, **Vec, int)            {}
func wideBandVector(*Vec, **Vec, *Vec, int)              {}
func addWideVector(*constants, *Vec, *Vec, int)          {}

func ascendVector(_ *constants, _, _, _, _, _, _, _, _ *Vec, _ *uint32, _, _, _ int)     {}
func ascendPairVector(_ *constants, _, _, _, _, _, _, _, _ *Vec, _ *uint32, _, _, _ int) {}
