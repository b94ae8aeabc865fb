package cli

import (
	"context"
	"errors"
	"testing"
)

func TestDeafWorkIsLeftBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	never := make(chan int)
	defer close(never)
	if _, err := abandonable(ctx, func() (int, error) { return <-never, nil }); !errors.Is(err, errInterrupted) {
		t.Errorf("got %v, want an interruption", err)
	}
	if n, err := abandonable(t.Context(), func() (int, error) { return 7, nil }); n != 7 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
}
