// Package contract tests what every public function promises alike: it is safe
// on shared inputs, stops when cancelled, and meets bad arguments with an error.
package contract
