// Puts the page on the screen.
import App from "./app.js";
import { connect } from "./connection.js";
import style from "./page.css";

/**
 * The dashboard builds its template anew after each reconnect, and calls this each time. So the page
 * lives beside the dashboard, where a search, an open sheet and a half-typed text outlast that.
 * @param {PageSocket} socket
 * @param {string} nodeId
 * @param {string} version
 */
export function show(socket, nodeId, version) {
    const shown = document.getElementById("fleet");

    if (!shown) {
        const root = Object.assign(document.createElement("div"), { id: "fleet" });

        root.dataset.version = version;
        document.head.append(Object.assign(document.createElement("style"), { textContent: style }));
        document.body.append(root);
        Vue.createApp(App).mount(root);
        connect(socket, nodeId);
    } else if (shown.dataset.version !== version) {
        location.reload();
    }
}
