package table

import "github.com/quadl/quadl/internal/table/route"

// The tables of cusp forms have other rows, but the same shards and the same budget.

// Span is the shard of a valid range of one weight.
func (r Range) Span() route.Span { return r.part().span(r.KFrom) }

// Budget is the bytes for working arrays, if no other job needs them.
func (r Range) Budget() float64 { return r.budget() }
