package decimal

import "math"

// Cadence adds gaps to a time without letting rounding pile up: while the gap stays the same, the
// nth time is first + n*gap. With short decimals it is that sum correctly rounded, so that three
// gaps of 0.1 end at the same instant as one of 0.3. The zero value is ready.
type Cadence struct {
	first, gap, last float64
	count            float64
	scale            float64 // a factor that makes first and gap whole; 0 if there is none
}

// Next returns the time one gap after now.
func (c *Cadence) Next(now, gap float64) float64 {
	if gap != c.gap || now != c.last || c.count == 0 {
		c.first, c.gap, c.count, c.last = now, gap, 1, Add(now, gap)
		return c.last
	}
	return c.again()
}

func (c *Cadence) again() float64 {
	if c.count++; c.count == 2 {
		c.scale = commonScale(c.first, c.gap)
	}
	next := c.first + float64(c.count*c.gap)
	if c.scale != 0 {
		if whole := math.RoundToEven(next * c.scale); math.Abs(whole) < 1<<46 && math.Abs(c.first*c.scale) < 1<<46 {
			next = whole / c.scale
		}
	}
	c.last = max(next, c.last)
	return c.last
}

// commonScale returns the least power of ten, up to 1e9, that makes a and b whole, or else fineScale if that does.
// It is 0 if there is none, and for whole numbers, which add exactly as they are.
func commonScale(a, b float64) float64 {
	for power := 1.0; power <= 1e9; power *= 10 {
		if math.Round(a*power)/power == a && math.Round(b*power)/power == b {
			if power == 1 {
				return 0
			}
			return power
		}
	}
	if AreShort(a, b) {
		return fineScale
	}
	return 0
}
