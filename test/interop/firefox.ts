import { execFileSync } from "node:child_process";
import { type Browser, launch } from "puppeteer-core";

/** Puppeteer's temporary profile turns off more, such as safe browsing and the updates of add-ons. */
const OFFLINE = {
  // With no names and no proxy, only an address that a test gives can be reached.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.region.network.url": "",
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.server": "",
};

/**
 * The Firefox that `FIREFOX` names, or `firefox-esr` on the PATH. It is kept off the network.
 * Playwright needs a patched build, so Puppeteer drives this one, over WebDriver BiDi.
 */
export function launchFirefox(): Promise<Browser> {
  const executablePath = process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
  // A released Firefox ignores `services.settings.server` without this.
  const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" };
  return launch({ browser: "firefox", executablePath, env, extraPrefsFirefox: OFFLINE });
}
