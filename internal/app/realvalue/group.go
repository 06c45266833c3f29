package realvalue

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/maclaurin"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// maxGroupModulus bounds the q of a unitGroup. It is above that of every group that can be listed.
const maxGroupModulus = 1 << 23

// A unitGroup is the units modulo q, as products Π g_i^a_i of generators, whose orders are the
// lengths n_i. The character with the Conrey index Π h_i^b_i has the value exp(2πi·Σ a_i·b_i/n_i) there. So the
// L-values of all the characters are one Fourier transform of the sums over the residue classes.
type unitGroup struct {
	modulus    uint64
	size       int
	lengths    []int // the longest first, which suits ball.Prec.Grid
	generators []uint64
	duals      []uint64 // the h_i
}

// newUnitGroup splits the cycle of each of Conrey's generators g, of order n, into its odd and its even part,
// since an odd length is faster to transform. A part of length n/m has g_i = g^m and h_i = g_i^(1/m).
func newUnitGroup(q uint64) unitGroup {
	g := unitGroup{modulus: q, size: int(arith.Totient(q))}
	for _, generator := range dirichlet.Generators(q) {
		order := uint64(g.size)
		for _, f := range arith.Factor(order) {
			for order%f.P == 0 && arith.PowMod(generator, order/f.P, q) == 1 {
				order /= f.P
			}
		}
		even := order & -order
		for _, length := range []uint64{order / even, even} {
			if length == 1 {
				continue
			}
			place, _ := slices.BinarySearchFunc(g.lengths, int(length), func(a, b int) int { return b - a })
			part := arith.PowMod(generator, order/length, q)
			inverse, _ := arith.InvMod(order/length%length, length)
			g.lengths, g.generators = slices.Insert(g.lengths, place, int(length)), slices.Insert(g.generators, place, part)
			g.duals = slices.Insert(g.duals, place, arith.PowMod(part, inverse, q))
		}
	}
	return g
}

// places gives the place of each residue in the grid of ball.Prec.Grid, or dirichlet.NoClass.
func (g unitGroup) places(generators []uint64) []int32 {
	units := append(make([]uint64, 0, g.size), 1)
	for i, generator := range generators {
		for at := range len(units) * (g.lengths[i] - 1) {
			units = append(units, units[at]*generator%g.modulus)
		}
	}
	places := slices.Repeat([]int32{dirichlet.NoClass}, int(g.modulus)+1)
	for place, unit := range units {
		places[unit] = int32(place)
	}
	return places
}

// groupStep gives every want the L(χ, k) that lacks all the Euler factors at the query's modulus.
func (q query) groupStep(tasks []*task) step {
	var wants []*want
	for _, t := range tasks {
		if len(t.wants) > 0 && t.hasPole(t.wants[0].k) {
			return unreachable
		}
		wants = append(wants, t.wants...)
	}
	if len(tasks) < 2 || len(wants) == 0 || q.modulus < 3 || q.modulus > maxGroupModulus {
		return unreachable
	}
	g := newUnitGroup(q.modulus)
	ks, bits := weightsOf(wants)
	plan, prec := maclaurin.New(g.modulus, uint64(g.size), ks, bits+4), ball.Prec(bits+int(math.Log2(float64(g.size)))+6)
	var places []int32
	var sums [][]ball.Ball
	listing := job.Cost{Seconds: float64(g.size) * unitSeconds, Bytes: 12 * float64(g.modulus)}
	steps := []step{{plan.Plus(listing), func(j job.Job) (err error) {
		j.Explain("list: one transform gives all %d characters modulo %d", g.size, g.modulus)
		places = g.places(g.generators)
		sums, err = plan.Sums(j, g.size, func(a uint64) int { return int(places[a]) })
		return err
	}}}
	for i := range ks {
		steps = append(steps, step{gridCost(q.Job, g.size, g.lengths, int(prec)), func(j job.Job) error { return prec.Grid(j, sums[i], g.lengths) }})
	}
	all := inTurn(append(steps, step{run: func(job.Job) error {
		places = g.places(g.duals)
		for _, t := range tasks {
			index := t.Chi.IndexModulo(g.modulus)
			for _, w := range t.wants {
				i, _ := slices.BinarySearch(ks, w.k)
				w.discs = make([]ball.Ball, len(t.Exponents))
				for at, exponent := range t.Exponents {
					w.discs[at] = sums[i][places[arith.PowMod(index, uint64(exponent), g.modulus)]]
				}
			}
		}
		sums, places = nil, nil
		return nil
	}})...)
	all.Bytes += discsBytes(len(ks)*g.size, int(prec))
	return all
}
