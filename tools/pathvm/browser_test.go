package main

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// browser is a tab of headless Chromium.
type browser struct {
	*testing.T
	tab context.Context
}

// startBrowser skips the test if there is no browser, unless PATHVM_TEST_BROWSER names one.
func startBrowser(t *testing.T) context.Context {
	program := os.Getenv("PATHVM_TEST_BROWSER")
	for _, name := range []string{"chromium", "google-chrome", "chromium-browser"} {
		if _, err := exec.LookPath(name); err == nil && program == "" {
			program = name
		}
	}
	if program == "" {
		t.Skip("there is no Chromium on the PATH, and PATHVM_TEST_BROWSER names none")
	}
	// The defaults switch off background networking and sync, and the sandbox only for root.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WindowSize(1600, 1400),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.StartTimeout(2*time.Minute))
	ctx, stop := context.WithTimeout(context.Background(), 4*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// open shows the page that the command writes, whether or not the command fails.
func (b browser) open(arguments ...string) {
	b.Helper()
	page, err := exec.CommandContext(b.Context(), "pathvm", append(arguments, "--format=html")...).Output()
	if len(page) == 0 {
		b.Fatalf("no page: %v", err)
	}
	file := filepath.Join(b.TempDir(), "page.html")
	if err := os.WriteFile(file, page, 0o600); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()))
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.tab, steps...); err != nil {
		b.Fatal(err)
	}
}

func evaluate[T any](b browser, format string, arguments ...any) T {
	b.Helper()
	result, err := chromedp.Run(b.tab, chromedp.Evaluate[T](fmt.Sprintf(format, arguments...)))
	if err != nil {
		b.Fatal(err)
	}
	return result
}

// text returns that of all the elements that match, end to end.
func (b browser) text(selector string) string {
	b.Helper()
	return evaluate[string](b, `[...document.querySelectorAll(%q)].map(e => e.textContent).join("")`, selector)
}

// pointAt moves the mouse to the last element that matches and holds the text, and returns where that is.
func (b browser) pointAt(selector, text string) (x, y float64) {
	b.Helper()
	at := evaluate[[2]float64](b, `{
		const e = [...document.querySelectorAll(%q)].findLast(e => e.textContent.includes(%q));
		e.scrollIntoView({block: "nearest"});
		const box = e.getClientRects()[0];
		[box.x + box.width / 2, box.y + box.height / 2]
	}`, selector, text)
	b.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	return at[0], at[1]
}
