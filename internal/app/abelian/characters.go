package abelian

import (
	"cmp"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// A List asks for the values of some characters of one modulus, at each k of a range.
type List struct {
	Modulus    uint64
	Indices    []uint64
	KFrom, KTo arith.Weight
	Primitive  bool // takes the character that induces each
}

// A Row is one value of a list, on the basis 1, z, z², … with z = exp(2πi/Order).
type Row struct {
	Index        uint64
	K            arith.Weight
	Order        int
	Coefficients []*big.Rat
}

// listedOrbit is the characters of a list that are conjugate to the first of them.
type listedOrbit struct {
	chi     *dirichlet.Character
	members int
	value   cyclo.Element // at the present k; held from the row of the first member to that of the last
	left    int           // members yet to come at the present k
}

// A member is χ^exponent for the χ of an orbit.
type member struct {
	*listedOrbit
	exponent int
}

// Values gives the rows of the list to yield, for each k in turn, until that returns false. It
// computes one value for each Galois orbit, since L(χ^j, 1−k) is the image of L(χ, 1−k) under z ↦ z^j.
func Values(r value.Request, list List, yield func(Row) bool) error {
	if err := cmp.Or(r.ValidateWeight(list.KFrom), r.ValidateWeight(list.KTo), lvalue.ValidateWeight(max(list.KTo, 1))); err != nil {
		return err
	}
	if list.KFrom > list.KTo {
		return fault.Input("the range of k from %d to %d is empty: give the lower end first", list.KFrom, list.KTo)
	}
	orbits, members, err := list.sort(r.Job)
	if err != nil {
		return err
	}
	r.Explain("list: %d characters in %d Galois orbits; one value for each orbit, and its conjugates", len(members), len(orbits))
	total, seconds, err := list.cost(r, orbits)
	if err != nil {
		return err
	}
	if err := r.Admit(total.Plus(job.Cost{Bytes: 100 * float64(len(members))})); err != nil {
		return err
	}
	if len(orbits)*len(seconds) > maxExplained {
		r.Job = r.WithExplain(nil)
	}
	whole := r.Job
	for k := list.KFrom; k <= list.KTo; k++ {
		for i, m := range members {
			r.Job = whole.Part(seconds[k-list.KFrom] / total.Seconds / float64(len(members)))
			coefficients, err := m.coefficients(r, k)
			if err != nil {
				return err
			}
			r.Reach(1)
			if !yield(Row{list.Indices[i], k, m.chi.Order(), coefficients}) {
				return nil
			}
		}
	}
	return nil
}

// sort finds the orbit of each character.
func (list List) sort(j job.Job) (orbits []*listedOrbit, members []member, err error) {
	byIndex := make(map[uint64]member, len(list.Indices))
	for _, index := range list.Indices {
		byIndex[index] = member{}
	}
	for _, index := range list.Indices {
		if byIndex[index].listedOrbit == nil {
			chi, err := dirichlet.Conrey(list.Modulus, index)
			if err = cmp.Or(err, j.Err()); err != nil {
				return nil, nil, err
			}
			orbit := &listedOrbit{chi: chi}
			chi.Conjugates(func(exponent int, conjugate uint64) {
				if _, listed := byIndex[conjugate]; listed {
					byIndex[conjugate] = member{orbit, exponent}
				}
			})
			if list.Primitive {
				orbit.chi = chi.Primitive()
			}
			orbits = append(orbits, orbit)
		}
		members = append(members, byIndex[index])
		byIndex[index].members++
	}
	return orbits, members, nil
}

// cost is that of the whole list, with the seconds of each k. The cost grows with k, so the estimate at
// one k also serves the k of that parity down to 7/8 of it. If there are many orbits to estimate and the
// list is already sure to be refused, the last estimate serves all the lower k.
func (list List) cost(r value.Request, orbits []*listedOrbit) (total job.Cost, seconds []float64, err error) {
	seconds = make([]float64, list.KTo-list.KFrom+1)
	var byParity [2]struct {
		job.Cost
		k arith.Weight
	}
	for k, hopeless := list.KTo, false; k >= list.KFrom; k-- {
		last := &byParity[k%2]
		if last.k == 0 || k < last.k-last.k/8 && !hopeless {
			last.k = max(k, 1)
			if last.Cost, err = rowsCost(r, orbits, last.k); err != nil {
				return total, nil, err
			}
			hopeless = len(orbits) > 100 && r.Refusal(total) != nil
		}
		total, seconds[k-list.KFrom] = total.Then(last.Cost), last.Seconds
	}
	return total, seconds, nil
}

// rowsCost is the cost of all the rows at one k. It supposes that every orbit's value is held at once.
func rowsCost(r value.Request, orbits []*listedOrbit, k arith.Weight) (total job.Cost, err error) {
	type costs struct{ value, row job.Cost }
	known, held := map[shape]costs{}, 0.0
	for _, orbit := range orbits {
		chi := orbit.chi
		bits, degree := general.CoefficientBits(chi, k), float64(cyclo.Degree(chi.Order()))
		c, ok := known[shapeOf(chi)]
		if !ok {
			if c.value, err = valueCost(r.Request, chi.Primitive(), k); err != nil {
				return total, err
			}
			c.value = c.value.Plus(r.Serial(general.ImprimitiveCost(chi, k)))
			c.row = r.Serial(cyclo.ReduceCost(chi.Order(), bits).Plus(job.Cost{Seconds: rowSeconds})).Plus(general.OutputCost(r.Job, chi, k))
			if r.Modulus != nil {
				c.row = c.row.Plus(r.Serial(r.FinishCost(degree, bits)))
			}
			known[shapeOf(chi)] = c
		}
		c.row.Seconds *= float64(orbit.members)
		total = total.Then(c.value).Then(c.row)
		held += characterBytes(chi) + degree*cyclo.IntBytes(bits)
	}
	return total.Plus(job.Cost{Bytes: held}), nil
}

func (m member) coefficients(r value.Request, k arith.Weight) (_ []*big.Rat, err error) {
	r.Request = forCharacter(r.Request, m.chi)
	if m.chi.Order() <= 2 || k == 0 {
		return r.Character(m.chi, k)
	}
	if m.left == 0 {
		if m.value, err = r.Request.Character(m.chi, k); err != nil {
			return nil, err
		}
		m.left = m.members
	}
	value, err := m.value.Conjugate(r.Job, m.exponent)
	m.left--
	if m.left == 0 {
		m.value = cyclo.Element{}
	}
	if err != nil {
		return nil, err
	}
	return r.Coordinates(value, k)
}
