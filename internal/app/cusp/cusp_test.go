package cusp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
	"github.com/quadl/quadl/internal/value"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newRequest(t *testing.T) value.Request {
	return value.Request{Request: eval.New(nil).Request(job.New(t.Context()).WithThreads(3))}
}

// ownSpace is not shared, so a test may spoil it.
func ownSpace(t *testing.T, k arith.Weight) (*space, job.Job) {
	j := job.New(t.Context())
	s, err := newSpace(j, k)
	must(t, err)
	return s, j
}

// plainSums is the twin: S_1 … S_d at n from their definition, with the constant terms from L-values.
func plainSums(t *testing.T, s *space, n uint64) []*big.Rat {
	row := forms.PlainRow(s.base.Shape(s.k), n)
	for j := 1; j < len(row) && isSquare(n); j++ {
		// 2·f_r(0) is ζ(−r), or L(χ_−4, −r) = E_r/2.
		term, err := newRequest(t).Value(arith.Discriminant(1-5*(s.k&1)), s.k-arith.Weight(2*j))
		must(t, err)
		factor := new(big.Int).Exp(new(big.Int).SetUint64(n), big.NewInt(int64(j)), nil)
		factor.Mul(factor, new(big.Int).Binomial(int64(s.k)-1-int64(j), int64(j)))
		row[j].Add(row[j], term.Mul(term, new(big.Rat).SetInt(factor)))
	}
	return row[1:]
}

// The basis is right if S_j(n) = Σ e_i(n)·S_j(m_i).
func TestTheBasisAgreesWithThePlainSums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, k := range []arith.Weight{6, 8, 9, 11, 12, 13, 15, 19, 26, 31} {
		s, j := ownSpace(t, k)
		var pivots [][]*big.Rat
		for _, m := range s.pivots {
			pivots = append(pivots, plainSums(t, s, m))
		}
		for _, n := range []uint64{36, 199, 200, 289, 4 * 81, 1024, 201 + random.Uint64N(2000), 4 * (51 + random.Uint64N(500))} {
			if !s.admissible(n) {
				continue
			}
			e, err := s.at(j, n, false)
			must(t, err)
			for column, rest := range plainSums(t, s, n) {
				for i, x := range e {
					rest.Sub(rest, new(big.Rat).Mul(new(big.Rat).SetInt(x), pivots[i][column]))
				}
				if rest.Sign() != 0 {
					t.Fatalf("k = %d, n = %d: S_%d is off by %v", k, n, column+1, rest)
				}
			}
		}
	}
}

func TestEveryFamilyGivesTheSameRow(t *testing.T) {
	random, met := rand.New(rand.NewPCG(3, 4)), map[forms.Family]bool{}
	for _, k := range []arith.Weight{6, 9, 13, 14, 23, 40, 41} {
		s, j := ownSpace(t, k)
		for trial := range uint64(100) {
			j = j.WithKernel(job.Kernels()[int(trial)%len(job.Kernels())])
			n := trial + 1
			if trial > 30 { // often not fundamental, and at each prime of a level
				root := []uint64{1, 1, 3, 5, 7, 11}[random.IntN(6)]
				n = root * root * (1 + random.Uint64N(3000))
			}
			if !s.admissible(n) || s.two.below(n) != 0 || testing.Short() && k > 20 {
				continue
			}
			want, err := s.at(j, n, true)
			must(t, err)
			for _, family := range s.families(n) {
				got, err := s.planSum(j, family, n).run(j)
				met[family] = true
				if err != nil || !equalRows(got, want) {
					t.Fatalf("k = %d, n = %d, %v: got %v, %v; want %v", k, n, family, got, err, want)
				}
			}
		}
	}
	if len(met) != 20 {
		t.Errorf("only %d families were met", len(met))
	}
}

type keyedRow struct {
	key int64
	e   row
}

type listBatch struct {
	rows []keyedRow
	all  *[]keyedRow
}

func (b *listBatch) Add(key int64, e row) {
	own := newRow(len(e))
	for i, x := range e {
		own[i].Set(x)
	}
	b.rows = append(b.rows, keyedRow{key, own})
}

func (b *listBatch) Flush() error {
	*b.all, b.rows = append(*b.all, b.rows...), nil
	return nil
}

func collect(only route.Name, r value.Request, over table.Range, rows selection) (all []keyedRow, err error) {
	view := Basis()
	view.rows, over.Shards = rows, 1
	err = tableBy(only, r, over, view, func() Batch[row] { return &listBatch{all: &all} })
	return all, err
}

// The two routes must agree in every row, and with single values in some. The memory cuts most tables into pieces.
func TestTablesAgreeWithSingleValues(t *testing.T) {
	random, trials := rand.New(rand.NewPCG(5, 6)), 12
	if testing.Short() {
		trials = 3
	}
	for _, kernel := range job.Kernels() {
		for trial := range trials {
			r, rows := newRequest(t), selection(trial%3)
			r.Job = r.WithKernel(kernel)
			k := arith.Weight(8 + random.IntN(4<<random.IntN(4)))
			high := 100 + random.IntN(6_000_000/int(k*k))
			low := 1 + random.IntN(high)>>(6*random.IntN(4))
			over := table.Range{From: arith.Discriminant(low), To: arith.Discriminant(high), KFrom: k, KTo: k, Memory: 1e6 << random.IntN(3)}
			if rows == fundamental && k.Odd() {
				over.From, over.To = -over.To, -over.From
			}
			got, err := collect(sums.Transforms, r, over, rows)
			must(t, err)
			again, err := collect(sums.Additions, r, over, rows)
			must(t, err)
			if rows == squarefree { // which come in any order
				for _, list := range [][]keyedRow{got, again} {
					slices.SortFunc(list, func(a, b keyedRow) int { return int(a.key - b.key) })
				}
			}
			s, err := spaceOf(r.Job, k)
			must(t, err)
			var keys []int64
			for key := over.From; key <= over.To; key++ {
				if rows == every || s.discriminant(key.Abs()).IsFundamental() && (rows == fundamental || key%2 != 0) {
					keys = append(keys, int64(key))
				}
			}
			if len(got) != len(keys) || len(again) != len(keys) {
				t.Fatalf("%+v, selection %d: %d and %d rows, not %d", over, rows, len(got), len(again), len(keys))
			}
			for i, key := range keys {
				want, n := again[i].e, arith.Discriminant(key).Abs()
				if i%(len(keys)/30+1) == 0 || isSquare(n) && n%7 == 0 {
					want, err = s.at(r.Job, n, false)
					must(t, err)
				}
				if got[i].key != key || !equalRows(got[i].e, want) {
					t.Fatalf("%+v, %v, selection %d: at %d got %v, want %v", over, kernel, rows, key, got[i], want)
				}
			}
		}
	}
}

func TestFarRangesAndDoubleChecksGoSingly(t *testing.T) {
	r, over := newRequest(t), table.Range{From: 1e9, To: 1e9 + 12, KFrom: 12, KTo: 12}
	want, err := collect("", r, over, every)
	must(t, err)
	r.DoubleCheck = true
	got, err := collect("", r, over, every)
	must(t, err)
	one, err := Value(r, 12, 1e9+12, Basis())
	must(t, err)
	if len(got) != 13 || !equalRows(got[12].e, one) || !slices.EqualFunc(got, want, func(a, b keyedRow) bool { return a.key == b.key && equalRows(a.e, b.e) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// In every embedding the v_i must be an eigenvector of T_3, which played no part in finding them.
func TestEmbeddingsAreEigenvectorsByRisingA(t *testing.T) {
	weights := []arith.Weight{12, 15, 25, 36, 61, 100, 101}
	if testing.Short() {
		weights = weights[:4]
	}
	for _, k := range weights {
		s, j := ownSpace(t, k)
		var before *big.Int
		for index := 1; index <= s.dim; index += 1 + s.dim/6 {
			m, err := s.embed(j, embeddingKey{index: index, digits: 600, guard: firstGuard})
			must(t, err)
			image := func(t operator, i int) *big.Int {
				sum := new(big.Int)
				for c, x := range t.matrix[i] {
					sum.Add(sum, new(big.Int).Mul(x, m.v[c]))
				}
				return sum
			}
			a, a3 := image(s.two, 0), image(s.three, 0)
			if before != nil && a.Cmp(before) <= 0 {
				t.Errorf("k = %d: a falls at the embedding %d", k, index)
			}
			before = a
			for i, v := range m.v {
				want := new(big.Int).Mul(a3, v)
				if rest := want.Sub(want.Rsh(want, uint(m.bits())), image(s.three, i)); rest.BitLen() > m.bits()/2 {
					t.Fatalf("k = %d, embedding %d: v_%d is off by %d bits", k, index, i+1, rest.BitLen())
				}
			}
		}
	}
}

// At k = 12 the roots are 540 ± 12·√144169, so an integer square root gives c(n) to any length.
func TestRoundingAgreesWithASquareRoot(t *testing.T) {
	s, j := ownSpace(t, 12)
	scale := new(big.Int).Lsh(big.NewInt(1), 4000)
	root := new(big.Int).Mul(scale, scale)
	root.Sqrt(root.Mul(root, big.NewInt(144*144169)))
	for n := uint64(0); n < 300; n++ {
		c, err := Value(newRequest(t), 12, int64(n), Exact())
		must(t, err)
		e, err := s.at(j, n, false)
		must(t, err)
		for index, sign := range []int64{-1, 1} {
			a := new(big.Rat).SetFrac(new(big.Int).Mul(root, big.NewInt(sign)), scale)
			a.Add(a.Mul(a.Add(a, big.NewRat(540, 1)), c[1]), c[0])
			key := embeddingKey{index: index + 1, digits: []int{1, 30, 700}[n%3], guard: 2} // so short that it often has to grow
			m, err := s.embed(j, key)
			must(t, err)
			got, err := s.round(j, m, n, e)
			if want := decimal.FromFraction(a.Num(), a.Denom(), key.digits); err != nil || got.String() != want.String() {
				t.Fatalf("n = %d, %+v: got %v, %v; want %v", n, key, got, err, want)
			}
		}
	}
}

func TestTheCentralConstantLiesInEveryCoarserDisc(t *testing.T) {
	for _, k := range []arith.Weight{6, 9, 15, 30} {
		s, j := ownSpace(t, k)
		fine, err := s.embed(j, embeddingKey{index: s.dim, digits: 150, guard: firstGuard, central: true})
		must(t, err)
		for digits := 1; digits < 100; digits += 2 * digits {
			m, err := s.embed(j, embeddingKey{index: s.dim, digits: digits, guard: 16, central: true})
			must(t, err)
			gap := fine.precision().Sub(fine.constant.Centre(), m.constant.Centre())
			if radius := m.constant.Log2Radius(); !(gap.Log2() <= radius && radius < m.constant.Log2()-float64(m.bits())+16) {
				t.Errorf("k = %d, %d digits: off by 2^%.1f, with a radius of 2^%.1f", k, digits, gap.Log2(), radius)
			}
		}
	}
}

func TestTheNormaliserSurvivesCancellation(t *testing.T) {
	s, j := ownSpace(t, 12)
	z, err := s.newNormaliser(j, embeddingKey{index: 1, digits: 17, guard: firstGuard})
	must(t, err)
	fine, err := s.embed(j, embeddingKey{index: 1, digits: 300, guard: firstGuard})
	must(t, err)
	// e = (−⌊2^200·v_2⌋, 2^200) leaves the fraction of 2^200·v_2.
	whole := new(big.Int).Rsh(fine.v[1], uint(fine.bits()-200))
	fraction := new(big.Int).Rsh(fine.v[1], uint(fine.bits()-240))
	want := float64(fraction.Sub(fraction, new(big.Int).Lsh(whole, 40)).Int64()) / (1 << 40)
	got, err := z.at(1, row{whole.Neg(whole), new(big.Int).Lsh(big.NewInt(1), 200)})
	if err != nil || !(want-1e-11 < got && got < want+1e-11) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestALongTableOpensWithAShortPiece(t *testing.T) {
	l, err := newListing(newRequest(t), table.Range{From: 1, To: 1e8, KFrom: 6, KTo: 6, Shards: 1}, every)
	must(t, err)
	l.schedule = l.within(1e10)
	whole, _ := l.next(l.separate, l.span)
	if first := l.opening(whole); whole.Seconds < openingSeconds || first.Low != 1 || first.Seconds > openingSeconds {
		t.Errorf("the table takes %g s, and opens with %+v in %g s", whole.Seconds, first.Span, first.Seconds)
	}
}
