package generate

import "time"

// overheadSeconds is what any system costs, however small.
const overheadSeconds = 2e-4

// The waits for a file that another run holds.
const (
	leaseLife    = time.Minute // a lease that is not renewed for this long is taken over
	leaseRenewal = 5 * time.Second
	leasePoll    = 250 * time.Millisecond
	lockPoll     = 50 * time.Millisecond
)
