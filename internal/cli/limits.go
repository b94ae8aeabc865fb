package cli

import (
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/spec"
)

func registerLimits(cmd *cobra.Command, limits *compile.Limits) {
	limitFlag(cmd, &limits.FileBytes, "max-file-size", spec.DefaultFileBytes, "bytes in a model or data file")
	limitFlag(cmd, &limits.Depth, "max-depth", spec.DefaultDepth, "levels of nesting in a file")
	limitFlag(cmd, &limits.Nodes, "max-values", spec.DefaultNodes, "keys and values in a file, with aliases expanded")
	limitFlag(cmd, &limits.Scopes, "max-copies", compile.DefaultScopes, "parts, copies and states")
	limitFlag(cmd, &limits.Terms, "max-terms", compile.DefaultTerms, "terms in all expressions, with copies written out")
	limitFlag(cmd, &limits.Tokens, "max-tokens", compile.DefaultTokens, "tokens alive at once")
	limitFlag(cmd, &limits.Pending, "max-events", compile.DefaultPending, "events pending at once")
}

func limitFlag(cmd *cobra.Command, value *int, name string, usual int, what string) {
	*value = usual
	cmd.Flags().Var(count{value}, name, what)
	setSection(cmd, name, limitSection)
}

// withLimitFlags adds to each line that tells of a limit the flag that raises it. The packages that
// keep the limits are libraries too, and know nothing of flags.
func withLimitFlags(message string) string {
	lines := strings.Split(message, "\n")
	for flag, pattern := range map[string]string{
		"max-file-size": `larger than the limit of \d+ bytes`,
		"max-depth":     `limit of \d+ levels`,
		"max-values":    `limit of \d+ keys and values`,
		"max-terms":     `limit of \d+ terms`,
		"max-copies":    `limit of \d+ parts`,
		"max-tokens":    `tokens alive past the limit|limit of \d+ tokens`,
		"max-events":    `(pending events|past values kept) past the limit`,
	} {
		tells := regexp.MustCompile(pattern)
		for i, line := range lines {
			if tells.MatchString(line) {
				lines[i] += " (--" + flag + " raises the limit)"
			}
		}
	}
	return strings.Join(lines, "\n")
}
