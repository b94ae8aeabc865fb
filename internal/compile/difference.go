package compile

func (c *compiler) declareDifferences(_ *scope, lines []line) {
	for _, l := range lines {
		c.errorf(l.pos(), "difference equations are not supported")
	}
}
