//go:build browser

package browser_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// helpers are in scope in every script that a tab evaluates.
const helpers = `
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => all(selector).map((element) => element.textContent).join("\n");
const idle = () => !one(".running") && Boolean(one(".sheet svg"));
const statistic = (name) => Number(all("#tables tr").find((row) => row.cells[0].textContent === name)?.cells[1].textContent);
const plot = () => one("canvas")?.toDataURL();
const style = (selector) => all(selector).map((element) => getComputedStyle(element));
const green = (colour) => colour.match(/\d+/g)[1];
const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
const isLit = (name) => {
  const label = all(".sheet text").find((label) => label.textContent === name).getBoundingClientRect();
  const around = all(".sheet [data-lit]").filter((shape) => inside(label, shape.getBoundingClientRect()));
  return around.sort((a, b) => a.getBBox().width - b.getBBox().width)[0].classList.contains("lit");
};
`

// A tab is a page in the browser. Its test fails if the page logs an error.
type tab struct {
	t   testing.TB
	ctx context.Context
}

func open(t testing.TB, address string) *tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(chromium)
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for m, err := range messages {
			if err == nil && (m.Type == "error" || m.IsException()) {
				t.Errorf("the console says: %s", m)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-heard
	})
	p := &tab{t, ctx}
	p.do(chromedp.EmulateViewport(1500, 980), chromedp.Navigate(address))
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	must(p.t, chromedp.Do(ctx, steps...))
}

// eval gives the value of an expression, or of the promise that it makes. Its verbs are filled with args, as JSON.
func eval[T any](p *tab, expression string, args ...any) T {
	p.t.Helper()
	encoded := make([]any, len(args))
	for i, arg := range args {
		encoded[i], _ = json.Marshal(arg)
	}
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[T]("{"+helpers+fmt.Sprintf(expression, encoded...)+"}", chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (p *tab) await(condition string, args ...any) {
	p.t.Helper()
	if !soon(func() bool { return eval[bool](p, "Boolean("+condition+")", args...) }) {
		p.t.Fatalf("%s %.80q never came true; the page says:\n%s", condition, args, eval[string](p, "document.body.innerText"))
	}
}

func soon(holds func() bool) bool {
	for began := time.Now(); time.Since(began) < patience; time.Sleep(25 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector), chromedp.NodeVisible))
}

func (p *tab) press(selector, keys string, modifiers ...chromedp.Modifier) {
	p.t.Helper()
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// typeOver selects some of the text in the editor or a box, and types in its place.
func (p *tab) typeOver(selector, old, keys string) {
	p.t.Helper()
	p.await(`one(%s)?.value.includes(%s)`, selector, old)
	eval[chromedp.Void](p, `const box = one(%s), old = %s, at = box.value.indexOf(old); box.focus(); box.setSelectionRange(at, at + old.length)`, selector, old)
	p.do(chromedp.KeyEvent(keys))
}

// moveTime puts the time cursor at a part of the run.
func (p *tab) moveTime(part float64) {
	p.t.Helper()
	eval[chromedp.Void](p, `const time = one("#time"); time.value = %s * time.max; time.dispatchEvent(new Event("input"))`, part)
}

func (p *tab) setTheme(name string) {
	p.t.Helper()
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: name}},
	})
	must(p.t, err)
}

// download presses a button, and gives the text of the file that comes.
func (p *tab) download(button, name string) string {
	p.t.Helper()
	folder := p.t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	must(p.t, err)
	p.click(button)
	if !soon(func() bool {
		files, _ := os.ReadDir(folder)
		return len(files) == 1 && files[0].Name() == name // a partial file has another name
	}) {
		p.t.Fatalf("%s never came", name)
	}
	return read(p.t, filepath.Join(folder, name))
}

// photograph keeps a screenshot in each theme, if -pictures asks for them.
func (p *tab) photograph(name string) {
	p.t.Helper()
	if *pictures == "" {
		return
	}
	for _, theme := range []string{"dark", "light"} {
		p.setTheme(theme)
		eval[chromedp.Void](p, `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))`)
		image, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		must(p.t, err)
		must(p.t, os.WriteFile(filepath.Join(*pictures, name+"-"+theme+".png"), image, 0o644))
	}
}
