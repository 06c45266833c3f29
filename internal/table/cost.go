package table

// The times in this package, in seconds on one thread. BenchmarkRoutes sets those of the routes.
const (
	perSingle       = 2e-6   // to hand one value to a worker, beside computing it
	perClassNumber  = 20e-6  // to validate D and weigh the methods at k = 1, where the value itself is as quick
	perRounded      = 20e-6  // to plan a rounded value, and to write it
	perProduct      = 300e-9 // to multiply a short L-value into a zeta value or one of Cohen's numbers
	perCohenFactors = 30e-6  // to factor n for one of Cohen's numbers that is computed singly

	// A value that takes longer than this has all threads. Quicker values wait, to be shared out whole,
	// until each thread has pendingSeconds of them to do.
	heavySeconds, pendingSeconds = 0.05, 0.25
	// A table whose first piece takes longer than this starts with a shorter piece, if that is cheap.
	openingSeconds = 1
	// A task that only formats rows should take about this long, and so fill less than its worker's batches.
	taskSeconds = 1e-3
)
