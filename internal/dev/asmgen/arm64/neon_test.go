package main

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestADisassemblerAgreesWithEveryMnemonic(t *testing.T) {
	objdump, err := exec.LookPath("aarch64-linux-gnu-objdump")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	var code []byte
	var want []string
	for _, kernels := range packages {
		for _, m := range regexp.MustCompile(`WORD \$0x(\w+) // (.*)`).FindAllStringSubmatch(generate(kernels), -1) {
			bits, _ := strconv.ParseUint(m[1], 16, 32)
			code, want = binary.LittleEndian.AppendUint32(code, uint32(bits)), append(want, m[2])
		}
	}
	path := filepath.Join(t.TempDir(), "code")
	if err := os.WriteFile(path, code, 0o600); err != nil {
		t.Fatal(err)
	}
	listing, err := exec.Command(objdump, "-D", "-b", "binary", "-m", "aarch64", path).Output()
	got := regexp.MustCompile(`(?m)^ *\w+:\t\w{8} \t(.*)`).FindAllStringSubmatch(string(listing), -1)
	if err != nil || len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%d instructions came back for %d: %v", len(got), len(want), err)
	}
	for i := range want {
		if text := strings.Join(strings.Fields(got[i][1]), " "); text != want[i] {
			t.Errorf("%q is encoded as %q", want[i], text)
		}
	}
}
