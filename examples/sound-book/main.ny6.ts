// Sound book. Press a picture to hear its animal. Press `quiz`, and the book makes an animal's noise
// for you to find: the star blinks when you do.

const pictures = keypad({
  rows: [port.A.pin(0), port.A.pin(1)],
  columns: [port.B.pin(0), port.B.pin(1), port.B.pin(2)],
  labels: ["cow", "cat", "dog", "duck", "sheep", "pig"],
});
const quiz = button(port.A.pin(2));
const star = led(port.A.pin(3));

const animals = [
  { name: voice("sounds/cow.wav"), noise: voice("sounds/moo.wav") },
  { name: voice("sounds/cat.wav"), noise: voice("sounds/meow.wav") },
  { name: voice("sounds/dog.wav"), noise: voice("sounds/woof.wav") },
  { name: voice("sounds/duck.wav"), noise: voice("sounds/quack.wav") },
  { name: voice("sounds/sheep.wav"), noise: voice("sounds/baa.wav") },
  { name: voice("sounds/pig.wav"), noise: voice("sounds/oink.wav") },
];
const whoSays = voice("sounds/who-says.wav");
const wellDone = voice("sounds/well-done.wav");
const pause = silence(150);

const NO_QUESTION = 15;
const questions = shuffle(animals.length);
let answer: u4 = NO_QUESTION;

quiz.onPress(() => {
  answer = questions.next();
  return say(0, [whoSays, pause, animals[answer].noise]);
});

pictures.onPress(async (key) => {
  if (key === answer) {
    answer = NO_QUESTION;
    star.blink([100, 100], 5);
    await play(0, wellDone);
  } else await say(0, [animals[key].name, pause, animals[key].noise]);
});
