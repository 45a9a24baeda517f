// What must work with no server: the theme, one shortcut, and saying that the connection has dropped.
const root = document.documentElement;
root.dataset.theme = localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark");

document.addEventListener("click", event => {
  if (event.target.id === "theme") {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    localStorage.setItem("theme", root.dataset.theme);
  }
});

document.addEventListener("keydown", event => {
  const search = document.querySelector("input[type=search]");
  if (event.key === "/" && search && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    search.focus();
  }
});

function showOffline(isOffline) {
  document.getElementById("offline").hidden = !isOffline;
  document.querySelector("main")?.toggleAttribute("inert", isOffline);
}

let isReconnecting = false;

async function reconnect() {
  showOffline(true);
  if (isReconnecting) return;
  for (isReconnecting = true; isReconnecting; ) {
    await new Promise(resolve => setTimeout(resolve, 1000));
    try {
      // A server that answers but does not know this page has been restarted.
      if (!await Blazor.reconnect()) location.reload();
      isReconnecting = false;
    } catch {
      // It is still away.
    }
  }
}

document.addEventListener("DOMContentLoaded", () => Blazor.start({
  ssr: { disableDomPreservation: true },
  circuit: {
    configureSignalR: connection => connection.withServerTimeout(12000),
    reconnectionHandler: { onConnectionDown: reconnect, onConnectionUp: () => showOffline(false) },
  },
}));
