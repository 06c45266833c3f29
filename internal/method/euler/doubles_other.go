//go:build !(amd64 || arm64) || purego

package euler

// Without assembly no kernel keeps limbs in doubles.

func invertDoubles(*uint64, int, *[8]float64, *[8]float64) { panic(noLanes) }
func squareDoubles(*uint64, *uint64, int)                  { panic(noLanes) }
func scaleDoubles(*uint64, int, *[8]float64)               { panic(noLanes) }
func carryDoubles(*uint64, int)                            { panic(noLanes) }
func addDoubles(*uint64, *uint64, int, *[8]float64)        { panic(noLanes) }
