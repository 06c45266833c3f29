package table

import (
	"math/big"
	"sort"

	"github.com/quadl/quadl/internal/num/arith"
)

// A position is the place in a table after the first n integers of weight k.
type position struct {
	k arith.Weight
	n uint64
}

// A part is what lies between two positions of a table.
type part struct {
	table       Range
	first, last position
}

// span is all of the table at weight k.
func (r Range) span(k arith.Weight) span {
	from, to := r.From, r.To
	if k.Odd() {
		from, to = -r.To, -r.From
	}
	return span{k, uint64(max(from, 1)), uint64(max(to, 0))}
}

// costBefore is the cost of the table up to a position.
func (r Range) costBefore(p position) *big.Int {
	var weights [2]uint64 // by parity
	for k := r.KFrom; k < p.k; k++ {
		weights[k&1] += weightCost(k)
	}
	total := r.span(p.k).head(p.n).cost()
	for parity, weight := range weights {
		cost := r.span(arith.Weight(parity)).sizeCost()
		total.Add(total, cost.Mul(cost, new(big.Int).SetUint64(weight)))
	}
	return total
}

// cut is where shard i begins: the first position with i/Shards of the cost before it.
func (r Range) cut(i int) position {
	end := func(k arith.Weight) position { return position{k, r.span(k).width()} }
	switch i {
	case 0:
		return position{r.KFrom, 0}
	case r.Shards:
		return end(r.KTo)
	}
	target := r.costBefore(end(r.KTo))
	target.Quo(target.Mul(target, big.NewInt(int64(i))), big.NewInt(int64(r.Shards)))
	reached := func(p position) bool { return r.costBefore(p).Cmp(target) >= 0 }
	k := r.KFrom + arith.Weight(sort.Search(int(r.KTo-r.KFrom), func(j int) bool { return reached(end(r.KFrom + arith.Weight(j))) }))
	return position{k, uint64(sort.Search(int(end(k).n), func(n int) bool { return reached(position{k, uint64(n)}) }))}
}

// part is the table's own shard.
func (r Range) part() part { return part{r, r.cut(r.Shard), r.cut(r.Shard + 1)} }

func (p part) span(k arith.Weight) span {
	s := p.table.span(k)
	if k == p.last.k {
		s = s.head(p.last.n)
	}
	if k == p.first.k {
		s = s.after(p.first.n)
	}
	return s
}

func (p part) cost() float64 {
	cost, _ := new(big.Int).Sub(p.table.costBefore(p.last), p.table.costBefore(p.first)).Float64()
	return cost
}
