package sums

import (
	"cmp"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/table/route"
)

// A stream of sums is Σ θ_link·(stream of terms) over its links, where θ_link = Σ 2·q^shift, plus 1
// if s = 0 belongs to it. Each stream of terms and each θ_link is transformed once, and each stream
// of sums is transformed back.

// thetaBuffers is how many transformed θ_link are kept at once. Several planes each need them all, so all
// are kept. With one plane, the streams that share a θ_link come one after another, and its buffer can
// then be reused.
func (l layout) thetaBuffers() int {
	if l.planes == 1 {
		return l.linkCount
	}
	return l.thetaKinds
}

// buffers is the number of all the arrays that hold a transform.
func (l layout) buffers() int { return len(l.gapClasses) + l.thetaBuffers() + 1 }

// A product says which coefficients of which product of series give a chunk's part of the sums.
type product struct {
	firstShift, shifts int // the stretch of θ_link that leads from the chunk to a sum
	offset             int // sum i is coefficient i + offset, or 0 if that is negative
	length             int // of the transform
}

func (l layout) product(firstRow, rows int) product {
	ahead := l.firstRow - firstRow
	p := product{firstShift: max(ahead-rows+1, 0)}
	p.shifts, p.offset = ahead+l.sumRows-p.firstShift, ahead-p.firstShift
	// A cyclic product will do, if what wraps around falls below the offset.
	whole := p.shifts + rows - 1
	p.length = min(whole, ntt.Size(max(whole-max(p.offset, 0), p.shifts, rows)))
	return p
}

// byTransforms is the adder that multiplies series. Sums modulo the request's modulus alone are
// found as integers: their terms are split in halves, where that is needed to keep them below the prime.
func (p *pass) byTransforms() adder {
	prime := p.modulus.P
	if p.alone != 0 {
		prime = ntt.Prime(0)
	}
	// Odd m come first, as they share their θ_link.
	order := make([]int, len(p.sumClasses))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return p.sumClasses[b]%2 - p.sumClasses[a]%2 })

	return func(j job.Job, sums sheet, firstRow, rows int) error {
		c := &convolution{pass: p, job: j, product: p.product(firstRow, rows), keys: make([]int, p.thetaBuffers())}
		c.Transform = ntt.New(j, prime, c.length)
		for plane := p.planes - 1; plane >= 0; plane-- {
			for stream := range p.gapClasses {
				if err := c.Forward(c.buffer(stream), p.chunk.stream(plane, stream)[window:][:rows]); err != nil {
					return err
				}
			}
			for _, stream := range order {
				if err := cmp.Or(c.multiply(p.links[stream]), c.add(sums, plane, stream, firstRow, rows)); err != nil {
					return err
				}
			}
		}
		return nil
	}
}

// A convolution is the products of one chunk. Its buffers are the streams of terms, then the θ_link,
// and last the result.
type convolution struct {
	*pass
	product
	ntt.Transform
	job  job.Job
	keys []int // of the θ_link in each buffer, or 0
}

func (c *convolution) buffer(i int) []uint64 { return c.spectra[i*c.transformSize:][:c.Size] }

func (c *convolution) result() []uint64 { return c.buffer(c.buffers() - 1) }

// multiply sets the result to Σ θ_link·(stream of terms).
func (c *convolution) multiply(links []link) error {
	multiply := c.Mul
	for _, l := range links {
		theta, err := c.theta(l, links)
		if err = cmp.Or(err, multiply(c.result(), theta, c.buffer(l.stream))); err != nil {
			return err
		}
		multiply = c.MulAdd
	}
	return c.Inverse(c.result())
}

// theta is the transform of θ_link. If no buffer holds that yet, it is computed in an empty buffer,
// or else in a buffer that none of the present stream's links needs.
func (c *convolution) theta(l link, links []link) ([]uint64, error) {
	first := len(c.gapClasses)
	if i := slices.Index(c.keys, l.key); i >= 0 {
		return c.buffer(first + i), nil
	}
	i := slices.Index(c.keys, 0)
	if i < 0 {
		i = slices.IndexFunc(c.keys, func(key int) bool {
			return !slices.ContainsFunc(links, func(l link) bool { return l.key == key })
		})
	}
	c.keys[i] = l.key
	theta := c.buffer(first + i)
	err := route.InBlocks(c.job, c.shifts, route.PassWords, func(from, to int) { clear(theta[from:to]) })
	for _, shift := range l.shifts {
		if at := int(shift) - c.firstShift; 0 <= at && at < c.shifts {
			theta[at] = 2
		}
	}
	if l.key == c.period && c.firstShift == 0 { // the gap is in the class of m, as it is for s = 0
		theta[0] = 1
	}
	return theta, cmp.Or(err, c.Forward(theta, theta[:c.shifts]))
}

// add adds the result to a stream of sums. A chunk adds under 2^50 to a sum, so
// maxChunks of them need no reduction.
func (c *convolution) add(sums sheet, plane, stream, firstRow, rows int) error {
	all := sums.stream(plane, stream)
	return route.InBlocks(c.job, c.sumRows, route.PassWords, func(from, to int) {
		start := min(max(from, -c.offset), to) // the sums before it are below the chunk
		own, terms := all[start:to], c.result()[max(start+c.offset, 0):][:to-start]
		if firstRow == 0 {
			copy(own, terms)
		} else {
			for i, term := range terms {
				own[i] += term
			}
		}
		if firstRow+rows == c.gapRows {
			c.horner(sums, plane, stream, from, to)
		}
	})
}
