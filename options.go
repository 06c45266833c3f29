package quadl

import (
	"cmp"
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/value"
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

	// Method is "auto" (or empty), "brackets", "closed", "euler", "bernoulli", "approx" or "hecke";
	// or, for k = 1, "count", "certified" or "classgroup".
	Method string
	// Level forces the family of bracket sums with this N, such as "4" or "T".
	Level string
	// Kernel is "auto" (or empty), "ifma", "avx2", "neon" or "portable".
	Kernel string
	// Threads is the most threads to use; 0 means one for each core. A call takes fewer if memory
	// is too short for them all.
	Threads int
	// DoubleCheck computes the value again by an independent method, and compares.
	DoubleCheck bool
	// GRH lets any class number assume the generalized Riemann hypothesis where that is faster. Without
	// it, only those beyond |D| = 2·10^13 do.
	GRH bool
	// Force runs a job that is estimated at over an hour.
	Force bool
	// Digits, if not 0, says that the caller will round each value to so many digits. No result
	// changes, but the estimates of time and memory count that work.
	Digits int

	// Explain, if not nil, is told what was chosen and why, a line at a time.
	Explain func(line string)
	// Progress, if not nil, is told which part of the present stage is done, from 0 to 1. The calls
	// come one at a time, but from any goroutine. Neither it nor Explain may wait for an Evaluator.
	Progress func(fraction float64)
	// LeftOut, if not nil, is told of each row that a table leaves out, and the table then does not fail
	// for such rows. The row's Value is nil, and the cause is an [ErrInput]. The calls come one at a
	// time, in the table's order, each after the rows before it have been delivered.
	LeftOut func(row Row, cause error)
	// AppendRounded, if not nil, lets WriteTable, WriteZetaTable and WriteCohenTable compute a row only to Digits
	// wherever that is cheaper, and so k may reach 10^9. It is called for such a row in place of their appendRow,
	// and in the same way. The row's Value is nil.
	AppendRounded func(dst []byte, row Row, value Decimal) []byte
}

// Validate reports the [ErrInput] that any call would give for these options.
func (o Options) Validate() error {
	_, err := o.resolve(context.Background())
	return err
}

// resolve is the one place where options are parsed and validated.
func (o Options) resolve(ctx context.Context) (r value.Request, err error) {
	switch {
	case o.Field && o.Imprimitive:
		return r, fault.Input("Options.Field and Options.Imprimitive are two readings of D: choose one")
	case o.Mod != nil && (o.Mod.Sign() < 0 || o.Mod.BitLen() < 2):
		return r, fault.Input("the modulus must be at least 2, not %d", o.Mod)
	case o.Threads < 0:
		return r, fault.Input("the number of threads must not be negative")
	case o.Digits < 0:
		return r, fault.Input("the number of digits must not be negative")
	}
	kernel, err := job.ParseKernel(cmp.Or(o.Kernel, "auto"))
	if err != nil {
		return r, err
	}
	r.Job = job.New(ctx).WithThreads(o.Threads).WithKernel(kernel).WithExplain(o.Explain).WithProgress(o.Progress)
	r.Force, r.Digits, r.DoubleCheck, r.Modulus, r.Bernoulli = o.Force, o.Digits, o.DoubleCheck, o.Mod, o.Bernoulli
	r.GRH = o.GRH
	r.Method, err = eval.ParseMethod(cmp.Or(o.Method, "auto"))
	if err != nil || o.Level == "" {
		return r, err
	}
	level, err := notation.ParseLevel(o.Level)
	if err == nil && r.Method != eval.Auto && r.Method != eval.Brackets {
		err = fault.Input("Options.Level chooses a family of the method brackets: drop it, or drop Options.Method %s", r.Method)
	}
	r.Method, r.Level = eval.Brackets, &level
	return r, err
}
