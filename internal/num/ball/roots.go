package ball

import (
	"context"

	"github.com/quadl/quadl/internal/job"
)

// Roots are the powers of z = exp(2πi/n). Each is a near power z^i, with i below a step, times a far
// power z^(g·step). So a step near √n serves a large n at little cost.
type Roots struct {
	prec      Prec
	n         int
	near, far []Ball
	vector    Vector // the near powers again, for sums of products
}

// Roots lists the powers, for 1 ≤ step ≤ n. They lose about log2 n of the p bits.
func (p Prec) Roots(ctx context.Context, n, step int) Roots {
	powers := func(z Ball, count int) []Ball {
		list := append(make([]Ball, 0, count), Int(1))
		for len(list) < count {
			if ctx.Err() != nil {
				z = unknown()
			}
			list = append(list, p.Mul(list[len(list)-1], z))
		}
		return list
	}
	z := p.RootOfUnity(ctx, uint64(n))
	r := Roots{prec: p, n: n, near: powers(z, step), far: []Ball{Int(1)}}
	if step < n {
		r.far = powers(p.Mul(r.near[step-1], z), (n+step-1)/step)
	}
	r.vector = p.Vector(r.near)
	return r
}

// At is z^i, for i ≥ 0.
func (r Roots) At(i int) Ball {
	i %= r.n
	if i < len(r.near) {
		return r.near[i]
	}
	return r.prec.Mul(r.near[i%len(r.near)], r.far[i/len(r.near)])
}

// All is z^0, …, z^(n−1). The caller must not change the list.
func (r Roots) All(j job.Job) ([]Ball, error) {
	if len(r.near) == r.n {
		return r.near, nil
	}
	all := make([]Ball, r.n)
	return all, Each(j, r.n/2+1, func(i int) {
		all[i] = r.At(i)
		if 0 < i && 2*i < r.n {
			all[r.n-i] = all[i].Conj()
		}
	})
}

// Dot is Σ_i x[i]·z^(i·stride), for stride ≥ 0. A member of x whose centre is 0 costs nearly nothing.
func (r Roots) Dot(x Vector, stride int) Ball {
	sums, step := make([]productSum, len(r.far)), len(r.near)
	for i := range x.re {
		if x.re[i].Sign() != 0 || x.im[i].Sign() != 0 {
			e := i * stride % r.n
			sums[e/step].add(x.re[i], x.im[i], r.vector.re[e%step], r.vector.im[e%step])
		}
	}
	total := Int(0)
	for g := range sums {
		part := sums[g].rounded(r.prec, x.exp+r.vector.exp, exactly())
		if g > 0 {
			part = r.prec.Mul(part, r.far[g])
		}
		total = r.prec.Add(total, part)
	}
	return total.Widen(dotRadius(x, r.vector))
}

// Each calls step(i) for 0 ≤ i < count on the job's threads. It suits steps of a few operations on balls.
func Each(j job.Job, count int, step func(i int)) error {
	const batch = 256
	return j.For((count+batch-1)/batch, func(_, b int) error {
		for i := b * batch; i < min(count, (b+1)*batch) && j.Err() == nil; i++ {
			step(i)
		}
		return j.Err()
	})
}
