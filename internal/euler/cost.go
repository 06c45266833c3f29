package euler

import "math"

// EncloseSeconds estimates the processor time of Enclose.
func EncloseSeconds(job Job, cutoff uint64) float64 {
	if job.validate() != nil {
		return math.Inf(1)
	}
	p := newPlan(job)
	p.cutAt(cutoff)
	return p.seconds()
}

// ValueSeconds estimates the processor time of Value. It is +Inf where Value is out of reach.
func ValueSeconds(job Job) float64 {
	if job.validate() != nil {
		return math.Inf(1)
	}
	p := newPlan(job)
	if !p.cutForValue() {
		return math.Inf(1)
	}
	return p.seconds() + 40e-9*float64(job.D.Abs()) + 60e-9*float64(firstModulus(job.K))
}

func (p *plan) seconds() float64 { return 2e-6 + p.primeSeconds(p.cutoff) }

func (p *plan) primeSeconds(limit uint64) float64 {
	k := float64(p.K)
	return float64(limit) / math.Log(float64(limit+2)) * (30e-9 + 2e-13*k*k)
}
