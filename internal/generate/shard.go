package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Shard is part Index, from 0, of Count parts. The zero value is the whole.
type Shard struct{ Index, Count int }

// A bundle of systems goes to one shard.
type bundle struct {
	keys []store.Key
	cost int64
}

// Select returns the shard's share of keys, which must be sorted. Each bundle, costliest first,
// goes to the shard with the least work so far. Every machine must find the same split, so it
// depends on nothing but the keys and the count.
func (s Shard) Select(keys []store.Key) []store.Key {
	if s.Count <= 1 {
		return keys
	}
	bundles := bundleByWeight(keys, s.Count)
	slices.SortStableFunc(bundles, func(a, b bundle) int { return cmp.Compare(b.cost, a.cost) })
	loads := make([]int64, min(s.Count, len(bundles)))
	var share []store.Key
	for _, b := range bundles {
		lightest := slices.Index(loads, slices.Min(loads))
		loads[lightest] += b.cost
		if lightest == s.Index {
			share = append(share, b.keys...)
		}
	}
	slices.SortFunc(share, store.Key.Compare)
	return share
}

// bundleByWeight keeps a weight's families together, as they share work, unless the weight is
// so large a part of one shard that it would spoil the balance.
func bundleByWeight(keys []store.Key, shards int) []bundle {
	var weights []bundle
	var total int64
	for i, key := range keys {
		if i == 0 || key.K != keys[i-1].K {
			weights = append(weights, bundle{})
		}
		last, cost := &weights[len(weights)-1], shardCost(key)
		last.keys, last.cost, total = append(last.keys, key), last.cost+cost, total+cost
	}
	var bundles []bundle
	for _, weight := range weights {
		if weight.cost <= total/int64(shards)/4 {
			bundles = append(bundles, weight)
			continue
		}
		for _, key := range weight.keys {
			bundles = append(bundles, bundle{[]store.Key{key}, shardCost(key)})
		}
	}
	return bundles
}

// shardCost is rounded to units of 0.1 ms, since processors may differ in the last bits of a float.
func shardCost(key store.Key) int64 {
	return 1 + int64(math.Round(1e4*sturm.Estimate(key.K, key.Family).Seconds))
}
