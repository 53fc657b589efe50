// Package browsertest drives the lab in headless Chromium. It is a module of its
// own, so that the driver stays out of the library's dependencies.
package browsertest
