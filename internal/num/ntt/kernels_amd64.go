//go:build !purego

package ntt

import "github.com/quadl/quadl/internal/job"

// The bounds on the residues of each kernel are proved where it is generated, in asmgen/ntt.
func init() {
	vectorLoops[job.IFMA] = &loops{
		leaf: 8, radixBits: 52, seconds: ifmaLevelSeconds, constants: montgomeryConstants(52),
		load: loadIFMA, store: storeIFMA, scale: scaleIFMA, addWords: addWordsIFMA, combine: combineIFMA,
		forward2: forward2IFMA, inverse2: inverse2IFMA, forward4: forward4IFMA, inverse4: inverse4IFMA,
		multiply: multiplyIFMA,
	}
	vectorLoops[job.AVX2] = &loops{
		leaf: 4, doubles: true, seconds: avx2LevelSeconds, constants: doubleConstants,
		load: loadAVX2, store: storeAVX2, scale: scaleAVX2, addWords: addWordsAVX2, combine: combineAVX2,
		forward2: forward2AVX2, inverse2: inverse2AVX2, forward4: forward4AVX2, inverse4: inverse4AVX2,
		multiply: multiplyAVX2,
	}
}
