//go:build !amd64 || purego

package euler

// Without assembly no kernel resolves to IFMA, and wordPowers does the work of these.

const noLanes = "euler: this build has no AVX-512 kernels"

func invertLanes(*uint64, int, *uint32, int) { panic(noLanes) }
func squareLanes(*uint64, *uint64, int)      { panic(noLanes) }
func scaleLanes(*uint64, int, *uint32)       { panic(noLanes) }
func addLanes(*uint64, *uint64, int, *int32) { panic(noLanes) }
func legendreLanes(*int32, *uint32)          { panic(noLanes) }
