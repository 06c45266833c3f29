package classno

import (
	"context"
)

// Range sets counts[i] to the number of reduced forms of discriminant −(first + i), which is the
// class number where that is fundamental. It walks over the forms, and does not check its counts.
func Range(ctx context.Context, counts []uint32, first uint64) error {
	clear(counts)
	width := uint64(len(counts))
	for a := uint64(1); 3*a*a < first+width; a++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		step := 4 * a
		// next is the least i ≥ 0 with first + i + b² ≡ 0 mod 4a.
		next := (step - first%step) % step
		for b := uint64(0); b <= a; b++ {
			i, weight := next, uint32(2)
			if b == 0 || b == a {
				weight = 1
			}
			if least := step*a - b*b; least >= first { // the form with c = a counts once
				i = least - first
				if i < width {
					counts[i]++
				}
				i += step
			}
			for ; i < width; i += step {
				counts[i] += weight
			}
			next -= 2*b + 1
			next = min(next, next+step)
		}
	}
	return nil
}
