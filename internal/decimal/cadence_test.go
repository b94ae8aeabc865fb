package decimal

import "testing"

func TestCadenceGivesExactDecimals(t *testing.T) {
	var c Cadence
	now := 0.25
	for n := 1; n <= 100_000; n++ {
		if now = c.Next(now, 0.1); now != float64(25+10*n)/100 {
			t.Fatalf("time %d is %.17g", n, now)
		}
	}
}

func TestCadenceIsExactFromItsFirstGap(t *testing.T) {
	var c Cadence
	if first := c.Next(0.1, 0.7); first != 0.8 {
		t.Errorf("0.1 + 0.7 is %.17g", first)
	}
}
