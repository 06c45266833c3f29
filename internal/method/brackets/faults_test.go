package brackets

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// spoil changes a coefficient of a reduction, which the cache will hand out again.
func spoil(r *reduction) {
	ring := r.brackets.Ring()
	r.coefficients[0] = ring.Plus(r.coefficients[0], ring.One())
}

func TestTheWitnessCatchesWrongCoefficients(t *testing.T) {
	for _, source := range []source{solvedNow, closedForm} {
		q, f := newQuery(t, 1001, 30), formula{k: 30, family: forms.Family{N: 4}, source: source}
		s, _ := q.planModulo(q.Job, f, 1e9+7)
		_, err := s.run()
		must(t, err)
		r, err := q.reduceWithRelations(q.Job, f, s.p)
		must(t, err)
		spoil(r)
		if _, err := s.run(); !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), "is wrong modulo") {
			t.Errorf("%v: got %v", f, err)
		}
	}
}

func TestStoredCoefficientsAreComparedWithSolvedOnes(t *testing.T) {
	if err := store.Usable(); err != nil {
		t.Skip(err)
	}
	q, family, path := newQuery(t, 1001, 12), forms.Family{N: 4}, filepath.Join(t.TempDir(), "coeffs.db")
	solved, err := sturm.Solve(q.Job, q.k, family)
	must(t, err)
	row, err := store.NewRow(solved)
	must(t, err)
	writer, err := store.Create(path)
	must(t, err)
	must(t, errors.Join(writer.Put(row), writer.Close()))
	q.db, err = store.Open(path)
	must(t, err)
	defer q.db.Close()

	s := sum{q, formula{k: q.k, family: family, source: solvedNow}, euler.CheckCutoff, q.primesFor(euler.CheckCutoff)}
	_, err = s.runBesideDatabase(q.Job)
	must(t, err)
	sizes, err := q.storedSizes(q.k)
	must(t, err)
	r, err := q.reduce(q.Job, formula{q.k, family, stored, sizes[family]}, residue.Primes(0, min(s.primes, residue.Lanes)))
	must(t, err)
	spoil(r)
	if value, err := s.runBesideDatabase(q.Job); value != nil || !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, %v", value, err)
	}
}
