package eval

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/method/classno"
)

// WideClassNumber is h(D) = L(χ_D, 0) for a fundamental D from −10^24 to −10^18, which has so many
// prime factors. Only the search in the class group reaches that far.
func (r Request) WideClassNumber(d *big.Int, primes int) (*big.Rat, error) {
	switch {
	case r.DoubleCheck:
		return nil, fault.Input("beyond |D| = 10^18 there is only the method classgroup, which assumes the GRH: drop Options.DoubleCheck")
	case r.Method != Auto && r.Method != ClassGroup:
		return nil, fault.Input("the method %s ends at |D| = 10^18; Options.Method classgroup serves, and assumes the GRH", r.Method)
	}
	plan := classno.WideSearchPlan(d, primes)
	if err := r.Admit(plan.Cost); err != nil {
		return nil, err
	}
	r.Explain("method: classgroup, the only one beyond |D| = 10^18")
	return plan.Run(r.Job)
}
