user_pref("webgl.force-enabled", true);
user_pref("gfx.webrender.all", true);
user_pref("browser.aboutwelcome.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("termsofuse.bypassNotification", true);
