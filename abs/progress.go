package abs

// Progress is what long work tells the Progress callback of its options.
// The callback is never run by two goroutines at once.
type Progress struct {
	// Stage names the work under way, such as "lifting". It is for people to read.
	Stage string
	// Done counts the stage's finished units, out of Total. Total is 0 when unknown.
	Done, Total int
}
