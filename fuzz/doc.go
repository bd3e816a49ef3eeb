// Package fuzz holds Abaffian's fuzz targets and their corpus. It exports nothing.
//
// "go test ./fuzz" replays the seeds and the corpus. To search for new failures, name one target:
//
//	go test ./fuzz -run '^$' -fuzz '^FuzzParseTable$' -fuzztime 5m
package fuzz
