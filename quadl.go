// Package quadl computes the values L(χ, 1−k) of Dirichlet L-functions at negative integers,
// exactly, and fastest for the quadratic characters χ_D = (D/·).
//
// An [Evaluator] is right with no database; one only makes it faster. The limits are |D| ≤ 10^18
// and 1 ≤ k ≤ 10^6; for a real character, k may reach 10^18 if [Options.Mod] is a prime or a prime
// power, and 0 with [Options.Bernoulli]. A cancelled context ends a call promptly, with its error.
//
// All calls in a process share the memory that it may use. A large call waits while others hold too
// much, and a table takes less and runs slower. No call waits for an iterator or a writer that has
// stopped taking rows: if such tables leave too little, the call is an [ErrInput]. A loop that ends
// gives its memory back; so does the stop function of [iter.Pull2].
package quadl

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/value"
)

// The kinds of error, for [errors.Is].
var (
	// ErrInput is a request that is malformed, beyond a limit, or for a method that does not apply.
	ErrInput = fault.ErrInput
	// ErrTooLong is a job estimated at over an hour, without [Options.Force].
	ErrTooLong = fault.ErrTooLong
	// ErrDatabase is a database that is missing, foreign, damaged or of a newer format.
	ErrDatabase = fault.ErrDatabase
	// ErrCheck is a result that failed its verification, and so was withheld.
	ErrCheck = fault.ErrCheck
)

// Evaluator computes values, and keeps the coefficients that it has read or solved for later
// calls. It is safe for concurrent use, and every result belongs to the caller. Make one with
// [New], [Open] or [OpenDefault].
type Evaluator struct {
	db   *store.DB // nil for none
	eval *eval.Evaluator
}

// New returns an Evaluator that uses no database.
func New() *Evaluator { return &Evaluator{eval: eval.New(nil)} }

// Open returns an Evaluator that reads the database at path. The file is never created or changed.
func Open(path string) (*Evaluator, error) { return withDatabase(store.Open(path)) }

func withDatabase(db *store.DB, err error) (*Evaluator, error) {
	if err != nil {
		return nil, err
	}
	return &Evaluator{db: db, eval: eval.New(db)}, nil
}

// OpenDefault opens the database that the query command would: $QUADL_DB, else artifacts/coeffs.db,
// else the one installed with the executable, else quadl/coeffs.db in the user's data folder. If
// there is none, it is [New]. The file's header is checked now, and the rest when a call needs it.
func OpenDefault() (*Evaluator, error) {
	if path, found := store.Locate(); found {
		return withDatabase(store.OpenLazily(path))
	}
	return New(), nil
}

// Close releases the database. No other call may be running or follow.
func (e *Evaluator) Close() error {
	if e.db == nil {
		return nil
	}
	return e.db.Close()
}

// L returns L(χ_D, 1−k). D must be 1 or a fundamental discriminant, unless [Options.Field] or
// [Options.Imprimitive] says how to read it.
func (e *Evaluator) L(ctx context.Context, d int64, k int, opts Options) (*big.Rat, error) {
	return compute(ctx, e, opts, "L", field|imprimitive|bernoulli, func(r value.Request) (*big.Rat, error) {
		switch {
		case opts.Field:
			return r.Field(d, arith.Weight(k))
		case opts.Imprimitive:
			return r.Imprimitive(d, arith.Weight(k))
		}
		return r.Fundamental(arith.Discriminant(d), arith.Weight(k))
	})
}

// Zeta returns ζ_K(1−k) for the field K = Q(√d), for any d ≠ 0. For a square, K is Q.
func (e *Evaluator) Zeta(ctx context.Context, d int64, k int, opts Options) (*big.Rat, error) {
	return compute(ctx, e, opts, "Zeta", field, func(r value.Request) (*big.Rat, error) {
		return r.Zeta(d, arith.Weight(k))
	})
}

// Cohen returns Cohen's number H(k, n), for any n ≥ 0. H(1, n) is the Hurwitz class number.
func (e *Evaluator) Cohen(ctx context.Context, k int, n int64, opts Options) (*big.Rat, error) {
	return compute(ctx, e, opts, "Cohen", 0, func(r value.Request) (*big.Rat, error) {
		return r.Cohen(arith.Weight(k), n)
	})
}

// Cyclotomic is the number Σ Coefficients[i]·z^i with z = exp(2πi/Order). It has φ(Order)
// coefficients.
type Cyclotomic struct {
	Order        int
	Coefficients []*big.Rat
}

// Character returns L(χ, 1−k) for the character with the Conrey label q.n, in the field of χ's
// values. The modulus is taken as given, unless [Options.Primitive] is set.
func (e *Evaluator) Character(ctx context.Context, q, n uint64, k int, opts Options) (Cyclotomic, error) {
	return compute(ctx, e, opts, "Character", primitive|bernoulli, func(r value.Request) (Cyclotomic, error) {
		chi, err := dirichlet.Conrey(q, n)
		if err != nil {
			return Cyclotomic{}, err
		}
		if opts.Primitive {
			chi = chi.Primitive()
		}
		coefficients, err := r.Character(chi, arith.Weight(k))
		if err != nil {
			return Cyclotomic{}, err
		}
		return Cyclotomic{Order: chi.Order(), Coefficients: coefficients}, nil
	})
}
