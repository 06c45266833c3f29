package job

// Serial is the cost of a stage that keeps only one thread busy: its seconds count for every core
// that the job can use, so that Elapsed gives them back undivided.
func (j Job) Serial(c Cost) Cost {
	c.Seconds /= j.Elapsed(1)
	return c
}
