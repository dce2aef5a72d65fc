// Pyodide 0.27.7 avoids a crash in iOS when navigator.platform names an iPad, but an iPad says that
// it is a Mac (Pyodide's issue 5670). A worker cannot tell the two apart, so Safari on a Mac is
// called an iPad too. Each worker that loads Pyodide runs this first.
if (navigator.platform === "MacIntel" && !/Chrome|Firefox/.test(navigator.userAgent)) {
  Object.defineProperty(navigator, "platform", { value: "iPad", configurable: true });
}
