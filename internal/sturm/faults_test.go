package sturm

import (
	"errors"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

func wantFailedCheck(t *testing.T, err error, text string) {
	t.Helper()
	if !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v; want a failed check with %q", err, text)
	}
}

func TestUnluckyPrimesAreNoPass(t *testing.T) {
	j, p := job.New(t.Context()), problem{20, forms.Family{N: 4}}
	wantFailedCheck(t, NewSolver(p.k).checkModulo(j, p, 37), "cannot be tried modulo 37") // 37 divides (2k)!
	wantFailedCheck(t, withLuckyRing(j.Kernel, func(*residue.Ring) error { return ErrUnlucky }), "in a row were unlucky")
}

func TestSumsOfAnotherDiscriminantGiveNoValue(t *testing.T) {
	v := newLValues(20, []arith.Discriminant{13})
	v.ds = []arith.Discriminant{5}
	values, err := v.exact(job.New(t.Context()))
	wantFailedCheck(t, err, "impossible value")
	if values != nil {
		t.Errorf("got %v", values)
	}
}

func TestAFalseBoundOnTheEntriesGivesNoSolution(t *testing.T) {
	j, p := job.New(t.Context()), problem{200, forms.Family{N: 4}}
	var solution *linalg.Solution
	err := p.untilFullRank(func(rows []arith.Discriminant) error {
		values, err := newLValues(p.k, rows).exact(j)
		if err != nil {
			return err
		}
		system := p.integerSystem(rows, values)
		system.EntryBits = 1
		solution, err = linalg.Solve(j, system)
		return err
	})
	wantFailedCheck(t, err, "was not solved")
	if solution != nil {
		t.Errorf("got %v", solution)
	}
}
