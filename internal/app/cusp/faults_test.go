package cusp

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
)

func fails(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v; want %v, with %q", err, kind, words)
	}
}

func integers(values ...int64) row {
	r := newRow(len(values))
	for i, x := range values {
		r[i].SetInt64(x)
	}
	return r
}

// spoil multiplies the kept vectors of a family, in the first ring, by a factor in each lane.
func spoil(t *testing.T, s *space, j job.Job, family forms.Family, count int, factor [residue.Lanes]uint64) {
	r, err := s.reduce(j, family, residue.Primes(0, min(count, residue.Lanes)))
	must(t, err)
	for _, vector := range r.vectors {
		r.ring().Scale(vector, vector, r.ring().Set(factor))
	}
}

var oneLane, everyLane = [...]uint64{2, 1, 1, 1, 1, 1, 1, 1}, [...]uint64{2, 2, 2, 2, 2, 2, 2, 2}

func TestAWrongResidueBreaksTheBound(t *testing.T) {
	for _, k := range []arith.Weight{6, 15} {
		s, j := ownSpace(t, k)
		plan := s.planSum(j, s.base, 1004)
		spoil(t, s, j, s.base, plan.primes, oneLane)
		_, err := plan.run(j)
		fails(t, err, fault.ErrCheck, "bound")
	}
	s, j := ownSpace(t, 30)
	spoil(t, s, j, s.base, residue.Lanes, oneLane)
	fails(t, s.findKnown(j, 200), fault.ErrCheck, "not integral")
}

// Twice a value is still within the bound, so only a second sum can tell.
func TestTheDoubleCheckSeesWhatTheBoundCannot(t *testing.T) {
	s, j := ownSpace(t, 6)
	plan, err := s.planSingle(j, 1001, true)
	must(t, err)
	spoil(t, s, j, plan.second.family, plan.second.primes, everyLane)
	_, err = plan.run(j)
	fails(t, err, fault.ErrCheck, "different values")

	s.two.matrix[0][0].Add(s.two.matrix[0][0], big.NewInt(1))
	_, err = s.at(j, 1013, true) // no second family serves 5 mod 24
	fails(t, err, fault.ErrCheck, "n = 4052")
	fails(t, s.checkKnown(), fault.ErrCheck, "Hecke relation")
}

func TestAFamilyRefusesSidesThatAreNoCuspForm(t *testing.T) {
	s, j := ownSpace(t, 12)
	base, err := s.reduce(j, s.base, residue.Primes(0, 2))
	must(t, err)
	base.brackets, _ = forms.NewBrackets(residue.NewRing(j.Kernel, residue.Primes(2, 2)), s.base.Shape(12)) // other primes
	base.atSquare = forms.SquareTerms(j, base.ring(), s.base.Shape(12))
	_, err = s.reduce(j, forms.Family{N: 8}, residue.Primes(0, 2))
	fails(t, err, fault.ErrCheck, "inconsistent")
}

func TestAnUnluckyPrimeIsPassedOver(t *testing.T) {
	s, j := ownSpace(t, 30)
	for p := uint64(61); p < 5000; p++ {
		if !arith.IsPrime(p) {
			continue
		}
		if r, err := s.reduce(j, s.base, []uint64{p}); r == nil {
			other, otherErr := s.reduce(j, forms.Family{N: 8}, []uint64{p})
			if other != nil || err != nil || otherErr != nil {
				t.Errorf("modulo %d: got %v, %v", p, err, otherErr)
			}
			return
		}
	}
	t.Error("no prime divides the determinant")
}

func wholePiece(t *testing.T, s *space, j job.Job, span route.Span) (*listing, sums.SeparatePlan) {
	l := &listing{Job: j, space: s, classes: s.classes(every), span: span}
	plan, ok := sums.NewSeparate(j.Kernel, s.k, l.classes, span.High, sums.Within(1e8), s.primesFor).ByTransforms(span)
	if !ok || plan.Span != span {
		t.Fatal("the span is not one piece")
	}
	return l, plan
}

func TestAPieceChecksItsBoundAndItsSpots(t *testing.T) {
	s, j := ownSpace(t, 13)
	l, plan := wholePiece(t, s, j, route.Span{Low: 5000, High: 6000})
	p, err := l.newPiece(j, plan)
	must(t, err)
	must(t, p.spotCheck(j, l.classes))
	for i, m := range p.mixtures {
		p.mixtures[i] = m.scaled(2)
	}
	fails(t, p.spotCheck(j, l.classes), fault.ErrCheck, "Hecke relation")
	p.mixtures[0] = p.mixtures[0].scaled(2)
	fails(t, p.newReader().read(5004), fault.ErrCheck, "bound")
}

// One wrong sum must be found exactly if it is a member of a relation, in whichever pieces and order.
func TestTheLedgerFindsAnyWrongMember(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, k := range []arith.Weight{12, 15} {
		s, j := ownSpace(t, k)
		l, plan := wholePiece(t, s, j, route.Span{Low: 1, High: 5000})
		p, err := l.newPiece(j, plan)
		must(t, err)
		for range 300 {
			l.span = route.Span{K: arith.Weight(random.IntN(2)), Low: 1 + random.Uint64N(1<<random.IntN(9)), High: 5000 - random.Uint64N(99)}
			wrong, member := l.span.Low+random.Uint64N(l.span.Width()>>random.IntN(7)), false
			for _, op := range []operator{s.two, s.three} {
				for _, n := range s.admissibles(l.span.High / (op.p * op.p)) {
					inside := n >= l.span.Low && (op.below(n) == 0 || op.below(n) >= l.span.Low)
					member = member || inside && (wrong == n || wrong == op.p*op.p*n || wrong == op.below(n))
				}
			}
			g, err := l.newLedger(l.primes[0]), error(nil)
			for rest := l.span; !rest.Empty() && err == nil; {
				piece := rest.Head(1 + random.Uint64N(3000))
				err = g.enter(j, piece, func(dst []uint64, n uint64) {
					p.Read(dst, n)
					if n == wrong {
						dst[n%uint64(len(dst))] ^= 1
					}
				})
				rest = rest.After(piece.Width())
			}
			if errors.Is(err, fault.ErrCheck) != member {
				t.Fatalf("k = %d, %+v, wrong at %d: got %v", k, l.span, wrong, err)
			}
		}
	}
}

func TestAnEigenformNeedsARegularMatrixAndAnIrreduciblePolynomial(t *testing.T) {
	s, j := ownSpace(t, 12)
	_, err := s.newEigenform(j, []row{integers(1, 0), integers(5, 2)})
	fails(t, err, fault.ErrInput, "do not determine")
	_, err = s.newEigenform(j, []row{integers(1, 2), integers(2, 1)})
	fails(t, err, fault.ErrInput, "reducible")
	// x^4 + 5x² + 6 has no root, and x^5 − x − 1 has the symmetric group.
	if irreducible(integers(6, 0, 5, 0, 1)) || irreducible(integers(1, 2, 1)) || !irreducible(integers(-1, -1, 0, 0, 0, 1)) {
		t.Error("irreducibility is misjudged")
	}
	f, err := s.newEigenform(j, []row{integers(0, 0, 1), integers(1, 1, 0), integers(0, 3, 0)}) // its elimination swaps rows
	if err != nil || !equalRows(f.polynomial, integers(-3, 0, -1, 1)) || f.denominator.Int64() != 3 || !equalRows(f.numerators[1], integers(0, 0, 1)) {
		t.Errorf("got %+v, %v", f, err)
	}
}

// (x − 2^40)² − 2 has two roots that are close for their size.
func TestCloseRootsAreToldApart(t *testing.T) {
	centre := new(big.Int).Lsh(big.NewInt(1), 40)
	polynomial := integers(-2, -1<<41, 1)
	polynomial[0].Add(polynomial[0], new(big.Int).Mul(centre, centre))
	for index, want := range []int64{-1_482_911, 1_482_910} { // ⌊∓√2·2^20⌋
		r, err := isolate(polynomial, 42, index)
		must(t, err)
		r, err = r.refine(job.New(t.Context()), 20)
		if got := r.left.Int64() - 1<<60; err != nil || got != want {
			t.Errorf("root %d: got %d, %v", index, got, err)
		}
	}
}

func TestRootsAndRoundingCanFail(t *testing.T) {
	s, j := ownSpace(t, 12)
	_, err := isolate(integers(1, 0, 1), 4, 0)
	fails(t, err, fault.ErrCheck, "real roots")
	z, err := s.newNormaliser(j, embeddingKey{index: 1, digits: 17, guard: firstGuard})
	must(t, err)
	fails(t, s.refining(j, z.embedding, func(*embedding) bool { return false }), fault.ErrCheck, "rounded")
	_, err = z.inBins(5, integers(1<<60, 0))
	fails(t, err, fault.ErrCheck, "histogram")
}
