package maclaurin

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Times in seconds on one thread.
const (
	stepCallSeconds, stepWordSeconds = 45e-9, 3e-9  // a division by a word and a sum: the calls, and each word
	residueSeconds                   = 250e-9       // the class of a residue, twice
	zetaCallSeconds, zetaBitSeconds  = 4e-6, 0.5e-9 // a Bernoulli number B_2j, and each j·log j of it
	ballSeconds                      = 500e-9       // a product of short balls
	factorSeconds                    = 15e-9        // a factor of an exact factorial
	batchSeconds                     = 2e-3         // the work that a thread takes at once
)

func stepSeconds(bits float64) float64 { return stepCallSeconds + bits/64*stepWordSeconds }

func mulSeconds(bits float64) float64 { return bigmath.Engine{}.MulSeconds(bits) }

func zetasSeconds(count float64) float64 {
	return count * (zetaCallSeconds + zetaBitSeconds*math.Pow(count*math.Log2(count+2), 1.3))
}

func zetasBytes(count float64) float64 { return count * count * math.Log2(count+2) / 4 }

// cost supposes that every k has as many corrections as the least.
func (p Plan) cost(units float64) job.Cost {
	count, _ := p.corrections(p.ks[0])
	bits, ks, corrections := float64(p.scale()), float64(len(p.ks)), float64(count)
	share := float64(p.last) / float64(p.modulus)
	powerWords := 1 + min(float64(p.ks[0])*math.Log2(float64(p.rows*p.last)+1), bits)/128
	each := float64(p.rows) * (ks + powerWords) * stepSeconds(bits)
	if p.hasTail() {
		each += ks * ((corrections+4)*stepSeconds(bits*0.6) + mulSeconds(bits))
	}
	if p.ks[0] == 1 {
		each += bits / math.Log2(float64(2*p.rows+1)) * stepSeconds(bits/2)
	}
	coefficients := zetasSeconds(corrections) + ks*corrections*(2*ballSeconds+4*mulSeconds(bits))
	return job.Cost{
		Seconds: coefficients + share*(units*each+float64(p.modulus)*residueSeconds),
		Bytes:   zetasBytes(corrections) + ks*corrections*bits/8,
	}
}

func stirlingSeconds(count int, prec ball.Prec) float64 {
	bits := float64(prec)
	return zetasSeconds(float64(count)) + (6*float64(count)+60+15*math.Sqrt(bits))*(ballSeconds+mulSeconds(bits))
}

func exactFactorialSeconds(n float64) float64 {
	return n*factorSeconds + 3*mulSeconds(n*math.Log2(n+1)/2)
}
