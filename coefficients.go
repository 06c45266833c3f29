package quadl

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// System names the linear system whose solution writes L(χ_D, 1−K) in bracket sums of one level.
type System struct {
	K int
	N string // the level, such as "4" or "T"
	E int    // (D/2), for odd K and a level other than T; otherwise 0
}

// Coefficient is the c_J that multiplies column J of a system.
type Coefficient struct {
	J     int
	Value *big.Rat
}

// Coefficients returns a system's solution by rising J, from the database or else solved on the
// spot. A c_J that is not listed is 0.
func (e *Evaluator) Coefficients(ctx context.Context, system System, opts Options) ([]Coefficient, error) {
	return compute(ctx, e, opts, "Coefficients", 0, func(r value.Request) ([]Coefficient, error) {
		level, err := notation.ParseLevel(system.N)
		if err != nil {
			return nil, err
		}
		family := forms.Family{N: level, E: system.E}
		if !family.HasE() && family.E != 0 {
			return nil, fault.Input("the family %v is not split by e = (D/2): leave e out", family)
		}
		solution, err := r.Coefficients(arith.Weight(system.K), family)
		if err != nil {
			return nil, err
		}
		coefficients := make([]Coefficient, len(solution))
		for i, c := range solution {
			coefficients[i] = Coefficient{J: family.Column(i), Value: c}
		}
		return coefficients, nil
	})
}

// Database describes a file of solved systems.
type Database struct {
	Path    string
	Version int      // of the file's format
	Systems []System // by K, N and E
	Bytes   int64    // of all their coefficients, uncompressed
}

// Database describes the database in use, or returns nil if there is none.
func (e *Evaluator) Database() (*Database, error) {
	if e.db == nil {
		return nil, nil
	}
	entries, err := e.db.AllEntries()
	if err != nil {
		return nil, err
	}
	info := &Database{Path: e.db.Path(), Version: e.db.Version()}
	for _, entry := range entries {
		info.Systems = append(info.Systems, System{K: int(entry.K), N: entry.Family.N.String(), E: entry.Family.E})
		info.Bytes += entry.Bytes
	}
	return info, nil
}
