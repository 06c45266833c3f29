//go:build !amd64 || purego

package euler

// Without amd64 assembly no kernel resolves to IFMA or AVX2, and these are never called.

const noLanes = "euler: this build lacks the assembly"

func invertLanes(*uint64, int, *uint32, int) { panic(noLanes) }
func squareLanes(*uint64, *uint64, int)      { panic(noLanes) }
func scaleLanes(*uint64, int, *uint32)       { panic(noLanes) }
func addLanes(*uint64, *uint64, int, *int32) { panic(noLanes) }
func legendreLanes(*int32, *uint32)          { panic(noLanes) }

func sumRowMULX(*int32, int, *uint64, int, uint64) int64 { panic(noLanes) }
