package hardy

import (
	"math"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Times in seconds on one thread.
const (
	primeSeconds                     = 130e-9        // sieving a prime, and its Kronecker symbol
	stepCallSeconds, stepWordSeconds = 50e-9, 2.5e-9 // a division by a word and a sum: the calls, and each word
	ballSeconds                      = 500e-9        // a product of short balls
	batchSeconds                     = 1e-3          // the work that a thread takes at once
)

// primesSeconds estimates assemble.
func (p plan) primesSeconds() float64 {
	bits, depth, cutoff := float64(p.prec()), float64(p.depth), float64(p.cutoff)
	step, mul := stepCallSeconds+bits/64*stepWordSeconds, bigmath.Engine{}.MulSeconds(bits)
	each := primeSeconds + step + (depth-1)*(2*step+mul)
	return cutoff/(math.Log(cutoff)-1)*each + depth*(3*depth+40)*(ballSeconds+mul)
}
