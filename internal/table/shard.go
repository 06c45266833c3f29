package table

import (
	"math/big"
	"sort"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// Shards are cut by a cost of weightCost(k)·(1.5·√|D| + outputCost) for each integer D. It is computed
// in integers and never changes, so that every machine and every release cuts at the same places.
const outputCost = 1024

func weightCost(k arith.Weight) uint64 {
	size := uint64(min(k, arith.MaxWeight) + 4)
	return size * size << (k & 1)
}

// sizeCost is a span's cost without the factor for k.
func sizeCost(s route.Span) *big.Int {
	upTo := func(m uint64) *big.Int {
		x := new(big.Int).SetUint64(m)
		cube := new(big.Int).Mul(x, x)
		return x.Add(cube.Sqrt(cube.Mul(cube, x)), x.Mul(x, big.NewInt(outputCost)))
	}
	cost := upTo(s.Low + s.Width() - 1)
	return cost.Sub(cost, upTo(s.Low-1))
}

func shardCost(k arith.Weight, s route.Span) *big.Int {
	cost := sizeCost(s)
	return cost.Mul(cost, new(big.Int).SetUint64(weightCost(k)))
}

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

// span is all of the table at weight k. For Cohen's numbers it holds n + 1 for each n, and rises at any k.
func (r Range) span(k arith.Weight) route.Span {
	if r.Of == Cohen {
		return route.Span{Low: uint64(r.From + 1), High: uint64(r.To + 1)}
	}
	from, to := r.From, r.To
	if k.Odd() {
		from, to = -r.To, -r.From
	}
	return route.Span{K: k, Low: uint64(max(from, 1)), High: uint64(max(to, 0))}
}

// costBefore is the cost of the table up to a position.
func (r Range) costBefore(p position) *big.Int {
	var weights [2]uint64 // by parity
	for k := r.KFrom; k < p.k; k++ {
		weights[k&1] += weightCost(k)
	}
	total := shardCost(p.k, r.span(p.k).Head(p.n))
	for parity, weight := range weights {
		cost := sizeCost(r.span(arith.Weight(parity)))
		total.Add(total, cost.Mul(cost, new(big.Int).SetUint64(weight)))
	}
	return total
}

// cut is where shard i begins: the first position with i/Shards of the cost before it.
func (r Range) cut(i int) position {
	end := func(k arith.Weight) position { return position{k, r.span(k).Width()} }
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

func (p part) span(k arith.Weight) route.Span {
	s := p.table.span(k)
	if k == p.last.k {
		s = s.Head(p.last.n)
	}
	if k == p.first.k {
		s = s.After(p.first.n)
	}
	return s
}

func (p part) cost() float64 {
	cost, _ := new(big.Int).Sub(p.table.costBefore(p.last), p.table.costBefore(p.first)).Float64()
	return cost
}

// weights is the number of values of k that the part touches.
func (p part) weights() int { return int(p.last.k-p.first.k) + 1 }

// split cuts the part after its first n weights. The rest may have none.
func (p part) split(n int) (head, rest part) {
	head, rest = p, p
	rest.first = position{p.first.k + arith.Weight(n), 0}
	if k := rest.first.k - 1; k < p.last.k {
		head.last = position{k, p.table.span(k).Width()}
	}
	return head, rest
}
