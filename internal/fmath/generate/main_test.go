package main

import (
	"bytes"
	"os"
	"testing"
)

func TestGeneratedCodeIsCurrent(t *testing.T) {
	want, err := source()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile("../generated.go"); err != nil || !bytes.Equal(got, want) {
		t.Errorf("run go generate ./internal/fmath (read error: %v)", err)
	}
}
