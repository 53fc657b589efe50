// Package stylecheck holds tests of the project's own source, for the rules of
// style that no linter checks.
package stylecheck
