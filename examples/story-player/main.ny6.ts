// Story player, with its chapters in an SPI flash. `playPause` starts the story, pauses it and lets
// it go on; `next` skips to the next chapter. The lamp is lit while it tells.

const playPause = button(port.A.pin(0));
const next = button(port.A.pin(1));
const lamp = led(port.A.pin(2));

const chapters = [
  voice("sounds/chapter-1.wav", { storage: "flash" }),
  voice("sounds/chapter-2.wav", { storage: "flash" }),
  voice("sounds/chapter-3.wav", { storage: "flash" }),
];
let chapter: u4 = 0;

const story = task(async () => {
  lamp.on();
  for (; chapter < chapters.length; chapter++) await play(0, chapters[chapter]);
  chapter = 0;
  lamp.off();
});

playPause.onPress(() => {
  if (!story.isRunning()) story.start();
  else if (isPaused(0)) {
    resumeSound(0);
    lamp.on();
  } else {
    pauseSound(0);
    lamp.off();
  }
});

next.onPress(() => {
  chapter = chapter + 1 < chapters.length ? chapter + 1 : 0;
  story.start();
});
