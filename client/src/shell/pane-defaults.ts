/** The panes around the editor, until the user changes them. The browser keeps each as `pane.NAME`. */
export const paneDefaults = {
  files: { size: 220, open: true },
  debug: { size: 360, open: true },
  bottom: { size: 220, open: true },
};
