package cusp

import (
	"cmp"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
)

// A table has at most 2^accountBits accounts.
const accountBits = 10

// A ledger checks every Hecke relation whose members n/p², n and p²n are all in a table, although they
// may be in different pieces, and it keeps no row.
//
// A relation says that a sum of three rows is 0. The ledger takes that sum modulo the table's first prime,
// times a fixed random column, and times a number that looks random and depends on n. Each member adds its
// term to an account when its piece is in memory. The relations whose last members are neighbours in the
// table share an account, which must be 0 once the table has passed them all.
//
// One prime is enough, since the bound has tied the residues of each value to each other.
type ledger struct {
	span      route.Span
	classes   sums.Classes
	modulus   arith.Modulus
	relations []relations
	shift     int      // an account serves 2^shift places of the table
	accounts  []uint64 // those before closed have been found to be 0
	closed    int
	done      uint64 // the integers of the table that have been entered
}

// relations is those of one operator. Each member's term is its bracket sums times a column.
type relations struct {
	operator
	top, bottom []uint64
	middle      [24][]uint64 // by n modulo 24, which determines χ
}

func (l *listing) newLedger(m mixture) *ledger {
	g := &ledger{span: l.span, classes: l.classes, modulus: m.Modulus, shift: max(bits.Len64(l.span.Width())-accountBits, 0)}
	g.accounts = make([]uint64, l.span.Width()>>g.shift+1)
	g.relations = []relations{newRelations(l.three, m)}
	if l.rows == every { // otherwise the table lacks the multiples of 4
		g.relations = append(g.relations, newRelations(l.two, m))
	}
	return g
}

func newRelations(t operator, m mixture) relations {
	random, prime := rand.New(rand.NewPCG(t.p, m.P)), new(big.Int).SetUint64(m.P)
	reduce := func(x *big.Int) uint64 { return m.Enter(new(big.Int).Mod(x, prime).Uint64()) }
	u := make([]uint64, t.dim)
	for i := range u {
		u[i] = random.Uint64N(m.P)
	}
	// column(factor, matrix) is the column that takes the bracket sums at n to e(n)·(factor − matrix)·u.
	column := func(factor uint64, matrix []row) []uint64 {
		result := make([]uint64, t.dim)
		for i, vector := range m.vectors {
			weight := m.Mul(factor, u[i])
			for c := 0; matrix != nil && c < t.dim; c++ {
				weight = m.Sub(weight, m.Mul(reduce(matrix[i][c]), u[c]))
			}
			for c, x := range vector {
				result[c] = m.Add(result[c], m.Mul(x, weight))
			}
		}
		return result
	}
	r := relations{operator: t, top: column(m.One, nil), bottom: column(reduce(t.bottom), nil)}
	middle := reduce(t.middle)
	byChi := [...][]uint64{column(m.Sub(0, middle), t.matrix), column(0, t.matrix), column(middle, t.matrix)}
	for n := range r.middle {
		r.middle[n] = byChi[1+t.discriminant(uint64(n)).Chi(t.p)]
	}
	return r
}

// enter takes in the next piece of the table, whose sums read gives, and checks the accounts that it completes.
func (g *ledger) enter(j job.Job, piece route.Span, read func(dst []uint64, n uint64)) error {
	const blockLen = 1 << 16
	own := make([][]uint64, j.Threads)
	err := j.For(int(route.CeilDiv(piece.Width(), blockLen)), func(worker, block int) error {
		if own[worker] == nil {
			own[worker] = make([]uint64, len(g.accounts))
		}
		for i := range g.relations {
			g.post(own[worker], &g.relations[i], piece.After(uint64(block)*blockLen).Head(blockLen), read)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, accounts := range own {
		for i, x := range accounts {
			g.accounts[i] = g.modulus.Add(g.accounts[i], x)
		}
	}
	g.done += piece.Width()
	for ; g.closed < len(g.accounts) && min(uint64(g.closed+1)<<g.shift, g.span.Width()) <= g.done; g.closed++ {
		if g.accounts[g.closed] != 0 {
			return fault.Check("the table of cusp forms at k = %d breaks a Hecke relation near n = %d; please report this",
				g.relations[0].k, g.span.At(uint64(g.closed)<<g.shift).Abs())
		}
	}
	return nil
}

// post adds the terms of all the members that lie in a block.
func (g *ledger) post(accounts []uint64, r *relations, block route.Span, read func(dst []uint64, n uint64)) {
	square, mod := r.p*r.p, g.modulus.Montgomery
	last, sums := g.span.High/square, make([]uint64, r.dim, r.dim+8) // last is the greatest n of a relation
	add := func(n, member uint64, column []uint64) {
		if !g.classes.Has(n) {
			return
		}
		least := cmp.Or(r.below(n), n)
		if least < g.span.Low || member < least {
			return
		}
		place := square*n - g.span.Low
		if g.span.K.Odd() {
			place = g.span.High - least
		}
		read(sums, member)
		const golden = 0x9e3779b97f4a7c15 // the product wraps around, so it is not linear in n modulo the prime
		account := &accounts[place>>g.shift]
		*account = mod.Add(*account, mod.Mul(dot(mod, column, sums), n*golden))
	}
	for n := max(route.CeilDiv(block.Low, square), g.span.Low); n <= block.High/square; n++ {
		add(n, square*n, r.top)
	}
	for n := block.Low; n <= min(block.High, last); n++ {
		add(n, n, r.middle[n%24])
	}
	for m := block.Low; m <= min(block.High, last/square); m++ {
		add(square*m, m, r.bottom)
	}
}
