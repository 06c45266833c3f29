//go:build !purego

package ntt

import "github.com/quadl/quadl/internal/job"

// These loops are those of AVX2, translated to NEON by asmgen/neon. Their time is not measured.
func init() {
	vectorLoops[job.NEON] = &loops{
		leaf: 4, doubles: true, seconds: neonLevelSeconds, constants: doubleConstants,
		load: loadAVX2, store: storeAVX2, scale: scaleAVX2, addWords: addWordsAVX2, combine: combineAVX2,
		forward2: forward2AVX2, inverse2: inverse2AVX2, forward4: forward4AVX2, inverse4: inverse4AVX2,
		multiply: multiplyAVX2,
	}
}
