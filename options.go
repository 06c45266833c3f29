package quadl

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/derived"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/notation"
	"github.com/quadl/quadl/internal/num/residue"
)

// Options are the choices of one call; they are the flags of the query command. The zero value
// asks for the exact value by the cheapest method on all cores.
type Options struct {
	// Field takes the character of Q(√D), for any D ≠ 0.
	Field bool
	// Imprimitive takes the symbol (D/·) as it stands, for any D ≠ 0 that is not 3 mod 4.
	Imprimitive bool
	// Primitive takes the character that induces the one named by a Conrey label.
	Primitive bool
	// Bernoulli asks for B_{k,χ} = −k·L(χ, 1−k) in place of L. B_1 is −1/2 for D = 1.
	Bernoulli bool
	// Mod, if not nil, asks for the value modulo Mod ≥ 2, as an integer from 0 to Mod − 1. That is
	// far faster for a prime above 2k. A denominator that is not invertible is an [ErrInput].
	Mod *big.Int

	// Method is "auto" (or empty), "brackets", "closed", "euler", "bernoulli", "approx" or "hecke".
	Method string
	// Level forces the family of bracket sums with this N, such as "4" or "T".
	Level string
	// Kernel is "auto" (or empty), "ifma", "avx2" or "portable".
	Kernel string
	// Threads is the most threads to use; 0 means one for each core.
	Threads int
	// DoubleCheck computes the value again by an independent method, and compares.
	DoubleCheck bool
	// Force runs a job that is estimated at over an hour.
	Force bool

	// Explain, if not nil, is told what was chosen and why, a line at a time.
	Explain func(line string)
	// Progress, if not nil, is told which part of the present stage is done, from 0 to 1. The calls
	// come one at a time, but from any goroutine.
	Progress func(fraction float64)
}

// Validate reports the [ErrInput] that any call would give for these options.
func (o Options) Validate() error {
	_, err := o.resolve()
	return err
}

func (o Options) resolve() (resolved eval.Options, err error) {
	switch {
	case o.Field && o.Imprimitive:
		return resolved, fault.Input("--field and --imprimitive are two readings of D: choose one")
	case o.Mod != nil && (o.Mod.Sign() < 0 || o.Mod.BitLen() < 2):
		return resolved, fault.Input("the modulus must be at least 2, not %d", o.Mod)
	case o.Threads < 0:
		return resolved, fault.Input("the number of threads must not be negative")
	}
	resolved = eval.Options{
		Method: eval.Auto, Threads: o.Threads, Force: o.Force, DoubleCheck: o.DoubleCheck,
		Explain: o.Explain, Progress: o.Progress,
	}
	if o.Method != "" {
		if resolved.Method, err = eval.ParseMethod(o.Method); err != nil {
			return resolved, err
		}
	}
	if o.Kernel != "" {
		if resolved.Kernel, err = residue.ParseKernel(o.Kernel); err != nil {
			return resolved, err
		}
	}
	if o.Level != "" {
		level, err := notation.ParseLevel(o.Level)
		if err != nil {
			return resolved, err
		}
		resolved.Level = &level
	}
	return resolved, nil
}

// variants is a set of the options that change which number is meant.
type variants int

const (
	field variants = 1 << iota
	imprimitive
	primitive
	bernoulli
)

// request refuses a variant that the call would otherwise ignore.
func (e *Evaluator) request(ctx context.Context, o Options, call string, allowed variants) (derived.Request, error) {
	names := [...]string{"Field", "Imprimitive", "Primitive", "Bernoulli"}
	for i, set := range [...]bool{o.Field, o.Imprimitive, o.Primitive, o.Bernoulli} {
		if set && allowed&(1<<i) == 0 {
			return derived.Request{}, fault.Input("the option %s does not apply to %s", names[i], call)
		}
	}
	resolved, err := o.resolve()
	if err == nil {
		err = ctx.Err()
	}
	return derived.Request{Evaluator: e.eval, Options: resolved, Modulus: o.Mod, Bernoulli: o.Bernoulli}, err
}
